using Drn.Lab.Learning.Networks;

namespace Drn.Lab.Learning.Rules;

/// <summary>Turns a mini-batch's free phases, and whatever else it measures, into a gradient.</summary>
internal interface IGradientRule
{
    /// <summary>Whether the free phase must read the hidden nodes too.</summary>
    bool ContrastsWithFreePhase { get; }

    /// <summary>How far the last mini-batch's nudges moved the outputs, on average.</summary>
    double ResponseVolts => 0;

    Phase? LastPhase => null;

    /// <param name="examples">With their free phases measured.</param>
    /// <param name="gradient">Receives the mean slope of the cost along each conductance.</param>
    void Estimate(IReadOnlyList<Example> examples, Span<double> gradient);
}
