namespace Drn.Lab.Networks;

/// <summary>A layer's nodes and the conductances that feed them. An array left empty means that the layer has no such parts.</summary>
/// <param name="Siemens">From each node of the layer before to each node of this one, as [from × Nodes + to].</param>
internal sealed record NetworkLayer(int Nodes, double[] Siemens)
{
    /// <summary>The two bias nodes that feed this layer are held at plus and minus this.</summary>
    public double BiasVolts { get; init; }

    /// <summary>From the positive bias node to each node, then from the negative one.</summary>
    public double[] BiasSiemens { get; init; } = [];

    /// <summary>A fixed current into each node.</summary>
    public double[] BiasAmps { get; init; } = [];

    public double[] LeakSiemens { get; init; } = [];

    /// <summary>Of the bidirectional amplifier between each node and its incoming conductances. A gain of 1 is a wire.</summary>
    public double AmplifierGain { get; init; } = 1;

    /// <summary>The nodes in the layer before.</summary>
    public int Sources => Siemens.Length / Nodes;

    /// <summary>A hidden node's diode keeps it at or above ground if it is even, and at or below if it is odd.</summary>
    public static bool IsExcitatory(int node) => node % 2 == 0;
}
