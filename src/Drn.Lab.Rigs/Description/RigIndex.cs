using Drn.Lab.Devices.Chips;

namespace Drn.Lab.Rigs.Description;

/// <summary>One DAC channel in use: it drives a node, or the far end of that node's nudge resistor.</summary>
internal readonly record struct RigSource(int Node, Terminal Dac, bool IsNudge);

/// <summary>A description's names resolved to positions. Where a name is given twice the first counts; an unknown node is -1.</summary>
internal sealed class RigIndex
{
    private readonly Dictionary<string, ChipEntry> _chips;
    private readonly Dictionary<string, int> _nodes;

    public RigIndex(RigDescription description)
    {
        Description = description;
        _chips = description.Chips.DistinctBy(chip => chip.Name).ToDictionary(chip => chip.Name);
        _nodes = description.Nodes.Index().DistinctBy(node => node.Item.Name).ToDictionary(node => node.Item.Name, node => node.Index);
        Ends = [.. description.Edges.Select(edge => (Node(edge.From), Node(edge.To)))];
        FreeNodes = [.. Enumerable.Range(0, Nodes.Count).Where(node => Nodes[node].IsFree)];
        List<RigSource> sources = [];
        foreach ((int index, NodeEntry node) in Nodes.Index())
        {
            if ((node.Dac ?? node.Nudge?.Dac) is Terminal dac)
            {
                sources.Add(new RigSource(index, dac, node.Nudge is not null));
            }
        }

        Sources = [.. sources];
        EdgesAt = Ends.Index().SelectMany(edge => new[] { (Node: edge.Item.From, edge.Index), (Node: edge.Item.To, edge.Index) }).ToLookup(end => end.Node, end => end.Index);
    }

    public RigDescription Description { get; }

    public IReadOnlyList<NodeEntry> Nodes => Description.Nodes;

    public IReadOnlyList<EdgeEntry> Edges => Description.Edges;

    public (int From, int To)[] Ends { get; }

    public int[] FreeNodes { get; }

    public RigSource[] Sources { get; }

    public ILookup<int, int> EdgesAt { get; }

    public int Node(string name) => _nodes.GetValueOrDefault(name, -1);

    public int OtherEnd(int edge, int node) => Ends[edge].From == node ? Ends[edge].To : Ends[edge].From;

    public ChipEntry? FindChip(Terminal terminal) => _chips.GetValueOrDefault(terminal.Chip);

    /// <summary>For a checked rig, in which every terminal has its chip.</summary>
    public ChipEntry Chip(Terminal terminal) => _chips[terminal.Chip];

    public T Part<T>(Terminal terminal)
        where T : Part => (T)Chip(terminal).Part;

    /// <summary>The ADC channel that reads a node, behind its multiplexer if it has one.</summary>
    public Terminal? ConverterOf(NodeEntry node) => node.Adc is Terminal adc ? Chip(adc).Common ?? adc : null;

    /// <summary>The nudge resistor and its switch, at their nominal values.</summary>
    public double NudgeOhms(NudgeEntry nudge) => nudge.Ohms + Part<SwitchPart>(nudge.Switch).OnOhms;

    /// <summary>The most that a source's DAC, or the follower behind it, may carry.</summary>
    public (string Part, double Amps)? DriveOf(RigSource source) =>
        Nodes[source.Node].Buffer is { } buffer ? (buffer.Name, buffer.MaxAmps)
        : FindChip(source.Dac)?.Part is DacPart dac ? (dac.Name, dac.MaxAmps)
        : null;
}
