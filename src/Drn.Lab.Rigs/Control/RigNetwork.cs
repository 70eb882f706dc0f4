using Drn.Lab.Devices.Chips;
using Drn.Lab.Learning.Networks;
using Drn.Lab.Rigs.Description;

namespace Drn.Lab.Rigs.Control;

/// <summary>A guarded rig as the trainer sees it: conductances and voltages, no chips.</summary>
internal sealed class RigNetwork : IPhysicalNetwork
{
    private readonly GuardedRig _rig;
    private readonly EdgeScale[] _scales;
    private readonly Wiper[] _wipers;
    private readonly int[] _outputNodes;
    private readonly List<Probe> _pool = [];

    public RigNetwork(GuardedRig rig)
    {
        _rig = rig;
        _scales = EdgeScale.Nominal(rig.Index);
        _wipers = new Wiper[_scales.Length];
        Shape = ShapeOf(rig.Index, _scales);
        _outputNodes = [.. Shape.Nudges.Select(nudge => nudge.Node)];
    }

    public NetworkShape Shape { get; }

    public void SetConductances(ReadOnlySpan<double> wantedSiemens, Span<double> setSiemens)
    {
        for (int edge = 0; edge < _wipers.Length; edge++)
        {
            _wipers[edge] = _scales[edge].Nearest(wantedSiemens[edge]);
            setSiemens[edge] = _scales[edge].Siemens(_wipers[edge]);
        }

        _rig.SetEdges(_wipers);
    }

    public void Measure(IReadOnlyList<Phase> phases)
    {
        RigIndex index = _rig.Index;
        while (_pool.Count < phases.Count)
        {
            _pool.Add(new Probe(index));
        }

        List<Probe> probes = _pool.GetRange(0, phases.Count);
        foreach ((Phase phase, Probe probe) in phases.Zip(probes))
        {
            probe.Nudged = phase.Nudged;
            probe.NodesToRead = phase.OutputsOnly ? _outputNodes : index.FreeNodes;
            for (int source = 0, nudge = 0; source < index.Sources.Length; source++)
            {
                NodeEntry node = index.Nodes[index.Sources[source].Node];
                probe.SourceVolts[source] = node.Role switch
                {
                    NodeRole.Input => node.Inverted ? -phase.InputVolts[node.Feature - 1] : phase.InputVolts[node.Feature - 1],
                    NodeRole.Bias => node.BiasVolts,
                    _ => phase.Nudged ? phase.NudgeVolts[nudge++] : 0,
                };
            }
        }

        _rig.Measure(probes);
        foreach ((Phase phase, Probe probe) in phases.Zip(probes))
        {
            probe.NodeVolts.CopyTo(phase.NodeVolts, 0);
        }
    }

    public static NetworkShape ShapeOf(RigIndex rig, EdgeScale[] scales) => new()
    {
        FeatureCount = rig.Description.FeatureCount,
        SourceLimitVolts = rig.Description.Limits.SourceVolts,
        Nodes = [.. rig.Nodes.Select(node => new NetworkNode(node.Name, node.Role switch
        {
            NodeRole.Input => NodeKind.Input,
            NodeRole.Hidden => NodeKind.Hidden,
            NodeRole.Output => NodeKind.Output,
            _ => NodeKind.Bias,
        }))],
        Edges = [.. rig.Ends.Zip(scales, (ends, scale) => new NetworkEdge(ends.From, ends.To, scale.MinSiemens, scale.MaxSiemens, scale.Part.CanOpen))],
        Outputs = [.. rig.Description.Outputs.Select(output => new NetworkOutput(rig.Node(output.Plus), output.Minus is null ? null : rig.Node(output.Minus)))],
        Nudges = [.. rig.Nodes.Index().SelectMany(node => node.Item.Nudge is { } nudge ? [new NetworkNudge(node.Index, 1 / rig.NudgeOhms(nudge))] : Array.Empty<NetworkNudge>())],
    };
}
