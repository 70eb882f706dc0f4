namespace Drn.Lab.Learning.Networks;

/// <summary>One settled state: what to apply, and what was read.</summary>
internal sealed class Phase(NetworkShape shape)
{
    /// <summary>By feature.</summary>
    public double[] InputVolts { get; set; } = new double[shape.FeatureCount];

    public bool Nudged { get; set; }

    /// <summary>The far end of each nudge conductance.</summary>
    public double[] NudgeVolts { get; } = new double[shape.Nudges.Length];

    /// <summary>Saves bench time by leaving the hidden nodes unread.</summary>
    public bool OutputsOnly { get; set; }

    public double[] NodeVolts { get; } = new double[shape.Nodes.Length];
}
