namespace Drn.Lab.Learning.Networks;

internal enum NodeKind
{
    Input,
    Bias,
    Hidden,
    Output,
}

internal sealed record NetworkNode(string Name, NodeKind Kind);

internal sealed record NetworkEdge(int From, int To, double MinSiemens, double MaxSiemens, bool CanOpen);

internal sealed record NetworkOutput(int Plus, int? Minus)
{
    public double Volts(ReadOnlySpan<double> nodeVolts) => nodeVolts[Plus] - (Minus is int minus ? nodeVolts[minus] : 0);
}

/// <summary>A node that can be tied to a source through a fixed conductance, known only nominally.</summary>
internal sealed record NetworkNudge(int Node, double Siemens);

/// <summary>All that a learning rule may know of a network without measuring it.</summary>
internal sealed class NetworkShape
{
    public required int FeatureCount { get; init; }

    public required double SourceLimitVolts { get; init; }

    public required NetworkNode[] Nodes { get; init; }

    public required NetworkEdge[] Edges { get; init; }

    public required NetworkOutput[] Outputs { get; init; }

    public required NetworkNudge[] Nudges { get; init; }
}
