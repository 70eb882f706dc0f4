using Drn.Lab.Learning.Networks;

namespace Drn.Lab.Learning.Rules;

/// <summary>One nudged phase of an example. A negative strength nudges away from the target.</summary>
internal readonly record struct Nudging(Example Example, double Strength, Phase Phase)
{
    /// <summary>Amps to inject (equilibrium propagation), or volts to move by (coupled learning).</summary>
    public double Push(int nudge) => Strength * Example.Pull[nudge];
}
