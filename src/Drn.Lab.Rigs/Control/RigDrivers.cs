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
    private readonly Dictionary<string, Potentiometer> _pots;
    private readonly Dictionary<string, Dac> _dacs;
    private readonly (Potentiometer Chip, int Channel)[] _edges;
    private readonly (Dac Chip, int Channel)[] _sources;
    private readonly (Adc Chip, int Channel)?[] _readers;
    private readonly uint _selectPins, _controlPins, _nudgePins;

    public RigDrivers(RigIndex rig)
    {
        _rig = rig;
        IReadOnlyList<ChipEntry> chips = rig.Description.Chips;
        _registers = Build<ShiftRegisterPart, OutputLatch>((chip, part) =>
            new ShiftRegister595(chip.Select.GetValueOrDefault().Channel, chip.ChainLength, Math.Min(rig.Description.Timing.SpiHertz, part.MaxClockHertz)));
        _pots = Build<PotentiometerPart, Potentiometer>((chip, part) => part.CreateDriver(PortOf(chip, part)));
        _dacs = Build<DacPart, Dac>((chip, part) => part.CreateDriver(PortOf(chip, part)));
        Dictionary<string, Adc> adcs = Build<AdcPart, Adc>((chip, part) => part.CreateDriver(PortOf(chip, part)));
        _edges = [.. rig.Edges.Select(edge => (_pots[edge.Pot.Chip], edge.Pot.Channel))];
        _sources = [.. rig.Sources.Select(source => (_dacs[source.Dac.Chip], source.Dac.Channel))];
        _readers = [.. rig.Nodes.Select(node => node.Adc is Terminal adc ? (adcs[adc.Chip], adc.Channel) : ((Adc, int)?)null)];
        _selectPins = PinMask(chips.Select(chip => chip.Select).OfType<Terminal>());
        _controlPins = PinMask(chips.SelectMany(chip => chip.Controls));
        _nudgePins = PinMask(rig.Nodes.Select(node => node.Nudge).OfType<NudgeEntry>().Select(nudge => rig.Chip(nudge.Switch).Controls[nudge.Switch.Channel]));
    }

    public void SetEdge(BusBatch batch, int edge, Wiper wiper) => _edges[edge].Chip.Set(batch, _edges[edge].Channel, wiper);

    public Func<Wiper>? QueueEdgeReadBack(BusBatch batch, int edge) => _edges[edge].Chip.QueueReadBack(batch, _edges[edge].Channel);

    public void SetSource(BusBatch batch, int source, int code) => _sources[source].Chip.Set(batch, _sources[source].Channel, code);

    public void SetNudgeSwitches(BusBatch batch, bool closed) => _pins.Drive(batch, _nudgePins, closed ? uint.MaxValue : 0);

    public (Adc Chip, int Channel) Reader(int node) => _readers[node] ?? throw new ArgumentException($"Node {_rig.Nodes[node].Name} has no ADC.", nameof(node));

    /// <summary>Trusts nothing about the chips' state, raises every select and opens every switch.</summary>
    public void Restart(BusBatch batch)
    {
        _pins.Forget();
        _registers.Values.ToList().ForEach(register => register.Forget());
        _pots.Values.ToList().ForEach(pot => pot.Forget());
        _dacs.Values.ToList().ForEach(dac => dac.Forget());

        // Selects first: the address must not move while a gate is low.
        _pins.Drive(batch, _selectPins, uint.MaxValue);
        _pins.Drive(batch, _controlPins, 0);
    }

    private static uint PinMask(IEnumerable<Terminal> lines) => lines.Where(line => line.IsPin).Aggregate(0u, (mask, pin) => mask | (1u << pin.Channel));

    private Dictionary<string, TDriver> Build<TPart, TDriver>(Func<ChipEntry, TPart, TDriver> create)
        where TPart : Part =>
        _rig.Description.Chips.Where(chip => chip.Part is TPart).ToDictionary(chip => chip.Name, chip => create(chip, (TPart)chip.Part));

    private SpiPort PortOf(ChipEntry chip, BusPart part)
    {
        Dictionary<OutputLatch, AddressBits> address = [];
        Terminal line = chip.Select.GetValueOrDefault();
        for (; !line.IsPin; line = _rig.Chip(line).Select.GetValueOrDefault())
        {
            foreach ((int bit, Terminal control) in _rig.Chip(line).Controls.Index())
            {
                OutputLatch latch = control.IsPin ? _pins : _registers[control.Chip];
                AddressBits bits = address.GetValueOrDefault(latch);
                address[latch] = new AddressBits(latch, bits.Mask | (1u << control.Channel), bits.Levels | ((uint)((line.Channel >> bit) & 1) << control.Channel));
            }
        }

        return new SpiPort($"{chip.Name} ({part.Name})", new ChipSelect(line.Channel, [.. address.Values]), new SpiSettings(part.Bus.SpiMode, _rig.Description.ClockHertzFor(part)));
    }
}
