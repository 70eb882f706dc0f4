using Drn.Lab.Devices.Buses;
using Drn.Lab.Devices.Chips;
using Drn.Lab.Devices.Logic;
using Drn.Lab.Rigs.Description;

namespace Drn.Lab.Rigs.Control;

/// <summary>A driver for each chip of a rig, reached by edge, source and node. Only the guarded rig may hold one.</summary>
internal sealed class RigDrivers
{
    private readonly RigIndex _rig;
    private readonly ControllerPins _pins = new();
    private readonly Dictionary<string, OutputLatch> _registers;
    private readonly (Potentiometer Chip, int Channel)[] _edges;
    private readonly (Dac Chip, int Channel)[] _sources;
    private readonly AdcInput?[] _readers;
    private readonly uint _selectPins, _controlPins, _nudgePins;

    public RigDrivers(RigIndex rig)
    {
        _rig = rig;
        IReadOnlyList<ChipEntry> chips = rig.Description.Chips;
        _registers = Build<ShiftRegisterPart, OutputLatch>((chip, part) =>
            new ShiftRegister595(chip.Select.GetValueOrDefault().Channel, chip.ChainLength, Math.Min(rig.Description.Timing.SpiHertz, part.MaxClockHertz)));
        Dictionary<string, Potentiometer> pots = Build<PotentiometerPart, Potentiometer>((chip, part) => part.CreateDriver(PortOf(chip, part)));
        Dictionary<string, Dac> dacs = Build<DacPart, Dac>((chip, part) => part.CreateDriver(PortOf(chip, part)));
        Dictionary<string, Adc> adcs = Build<AdcPart, Adc>((chip, part) => part.CreateDriver(PortOf(chip, part)));
        _edges = [.. rig.Edges.Select(edge => (pots[edge.Pot.Chip], edge.Pot.Channel))];
        _sources = [.. rig.Sources.Select(source => (dacs[source.Dac.Chip], source.Dac.Channel))];
        _readers = [.. rig.Nodes.Select(node => (node.Adc, rig.ConverterOf(node)) is (Terminal input, Terminal adc)
            ? new AdcInput(adcs[adc.Chip], adc.Channel, AddressOf(input == adc ? [] : [input]), (rig.Chip(input).Part as MultiplexerPart)?.SettleMicroseconds ?? 0)
            : null)];
        _selectPins = PinMask(chips.Select(chip => chip.Select).OfType<Terminal>());
        _controlPins = PinMask(chips.SelectMany(chip => chip.Controls));
        _nudgePins = PinMask(rig.Nodes.Select(node => node.Nudge).OfType<NudgeEntry>().Select(nudge => rig.Chip(nudge.Switch).Controls[nudge.Switch.Channel]));
    }

    public void SetEdge(BusBatch batch, int edge, Wiper wiper) => _edges[edge].Chip.Set(batch, _edges[edge].Channel, wiper);

    public Func<Wiper>? QueueEdgeReadBack(BusBatch batch, int edge) => _edges[edge].Chip.QueueReadBack(batch, _edges[edge].Channel);

    public void SetSource(BusBatch batch, int source, int code) => _sources[source].Chip.Set(batch, _sources[source].Channel, code);

    public void SetNudgeSwitches(BusBatch batch, bool closed) => _pins.Drive(batch, _nudgePins, closed ? uint.MaxValue : 0);

    public AdcInput Reader(int node) => _readers[node] ?? throw new ArgumentException($"Node {_rig.Nodes[node].Name} has no ADC.", nameof(node));

    /// <summary>The next writes to these edges' chips all go out, changed or not.</summary>
    public void ForgetEdges(IEnumerable<int> edges) => edges.ToList().ForEach(edge => _edges[edge].Chip.Forget());

    public void ForgetSources() => Array.ForEach(_sources, source => source.Chip.Forget());

    /// <summary>Trusts nothing about the chips' state, raises every select and opens every switch.</summary>
    public void Restart(BusBatch batch)
    {
        _pins.Forget();
        _registers.Values.ToList().ForEach(register => register.Forget());
        ForgetEdges(Enumerable.Range(0, _edges.Length));
        ForgetSources();

        // Selects first: the address must not move while a gate is low.
        _pins.Drive(batch, _selectPins, uint.MaxValue);
        _pins.Drive(batch, _controlPins, 0);
    }

    private static uint PinMask(IEnumerable<Terminal> lines) => lines.Where(line => line.IsPin).Aggregate(0u, (mask, pin) => mask | (1u << pin.Channel));

    private Dictionary<string, TDriver> Build<TPart, TDriver>(Func<ChipEntry, TPart, TDriver> create)
        where TPart : Part =>
        _rig.Description.Chips.Where(chip => chip.Part is TPart).ToDictionary(chip => chip.Name, chip => create(chip, (TPart)chip.Part));

    private ChipPort PortOf(ChipEntry chip, BusPart part)
    {
        string name = $"{chip.Name} ({part.Name})";
        int clockHertz = _rig.Description.ClockHertzFor(part);
        if (chip.Select is not Terminal line)
        {
            return new I2cPort(name, chip.I2cAddress, clockHertz);
        }

        List<Terminal> decoderOutputs = [];
        for (; !line.IsPin; line = _rig.Chip(line).Select.GetValueOrDefault())
        {
            decoderOutputs.Add(line);
        }

        return new SpiPort(name, new ChipSelect(line.Channel, AddressOf(decoderOutputs)), new SpiSettings(part.Bus.SpiMode, clockHertz));
    }

    /// <summary>The levels that pick all these channels of decoders or multiplexers.</summary>
    private AddressBits[] AddressOf(IEnumerable<Terminal> channels) =>
    [
        .. from channel in channels
           from line in _rig.Chip(channel).Controls.Index()
           group (Mask: 1u << line.Item.Channel, High: ((channel.Channel >> line.Index) & 1) == 1) by line.Item.IsPin ? _pins : _registers[line.Item.Chip] into bits
           select new AddressBits(bits.Key, bits.Aggregate(0u, (mask, bit) => mask | bit.Mask), bits.Aggregate(0u, (levels, bit) => bit.High ? levels | bit.Mask : levels)),
    ];
}
