using Drn.Lab.Rigs.Description;

namespace Drn.Lab.Rigs.Control;

/// <summary>One measurement: set the sources and the nudge switches, settle, and read some nodes. Volts are from the mid-rail.</summary>
internal sealed class Probe(RigIndex rig)
{
    /// <summary>By source. A nudge source is left as it is while the switches are open.</summary>
    public double[] SourceVolts { get; } = new double[rig.Sources.Length];

    public bool Nudged { get; set; }

    public int[] NodesToRead { get; set; } = rig.FreeNodes;

    public int SettleMicroseconds { get; set; } = rig.Description.Timing.SettleMicroseconds;

    public int ReadsAveraged { get; set; } = rig.Description.Timing.ReadsAveraged;

    /// <summary>The result, by node: the mean reading, or for a driven node the voltage of the code written.</summary>
    public double[] NodeVolts { get; } = new double[rig.Nodes.Count];
}
