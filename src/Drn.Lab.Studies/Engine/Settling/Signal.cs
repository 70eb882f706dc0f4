using Drn.Lab.Studies.Kernels;

namespace Drn.Lab.Studies.Engine.Settling;

/// <summary>One layer's voltages and currents for a group of samples, a row each.</summary>
internal sealed class Signal(Arena arena, int rows, int width)
{
    public DenseRows Volts { get; } = new(arena, rows, width);

    /// <summary>What the neighbours and the bias would drive into each node if it were grounded.</summary>
    public DenseRows Currents { get; } = new(arena, rows, width);

    /// <summary>Each row's largest voltage; 0 until it has been relaxed.</summary>
    public float[] Scales { get; } = new float[rows];

    /// <summary>Whether a row's currents have changed since its voltages were found.</summary>
    public bool[] Disturbed { get; } = new bool[rows];
}
