using Drn.Lab.Learning.Networks;

namespace Drn.Lab.Learning.Rules;

/// <summary>One row of a mini-batch: its free phase, and the way each nudged node should move.</summary>
internal sealed class Example(NetworkShape shape)
{
    public Phase Free { get; } = new(shape);

    /// <summary>By nudge: minus the cost's slope along that node's voltage.</summary>
    public double[] Pull { get; } = new double[shape.Nudges.Length];
}
