using Drn.Lab.Common;
using Drn.Lab.Rigs.Description;
using Drn.Lab.Simulation.Chips;
using Drn.Lab.Simulation.Logic;

namespace Drn.Lab.Simulation.Analog;

/// <summary>Joins each chip's analog pins to the circuit, and applies that channel's flaws on the way.</summary>
internal sealed class AnalogWiring(RigIndex rig, BoardTruth truth, AnalogBoard board, SeededRandom noise, Func<Terminal, LogicNet> netOf)
{
    private const double DacHeadroomVolts = 0.01;

    private readonly ILookup<string, int> _edgesOf = Enumerable.Range(0, rig.Edges.Count).ToLookup(edge => rig.Edges[edge].Pot.Chip);
    private readonly double _supply = rig.Description.Supply.Volts;

    public double SupplyVolts => _supply;

    public long Nanoseconds() => board.Nanoseconds;

    public double ClockRatio(ChipEntry chip) => truth.ClockRatio(chip.Name);

    public RheostatPins Rheostats(ChipEntry chip)
    {
        var channels = new (int Edge, TrueRheostat Truth)?[chip.Channels];
        foreach (int edge in _edgesOf[chip.Name])
        {
            channels[rig.Edges[edge].Pot.Channel] = (edge, truth.Rheostat(rig.Edges[edge].Pot));
        }

        return (channel, code) =>
        {
            if (channels[channel] is (int edge, TrueRheostat rheostat))
            {
                board.SetEdge(edge, code is int closed ? 1 / rheostat.Ohms(closed) : 0);
            }
        };
    }

    public DacPins Outputs(ChipEntry chip)
    {
        var channels = new (int Source, double Gain, double OffsetVolts)?[chip.Channels];
        foreach ((int index, RigSource source) in rig.Sources.Index().Where(source => source.Item.Dac.Chip == chip.Name))
        {
            channels[source.Dac.Channel] = (index, truth.DacGain(source.Dac), truth.DacOffsetVolts(source.Dac));
        }

        return (channel, idealVolts, pullOhms) =>
        {
            if (channels[channel] is (int source, double gain, double offset))
            {
                double volts = pullOhms is null ? Math.Clamp((idealVolts * gain) + offset, DacHeadroomVolts, _supply - DacHeadroomVolts) : 0;
                board.SetSource(source, volts - (_supply / 2), pullOhms);
            }
        };
    }

    /// <summary>Unused inputs are tied to the negative rail.</summary>
    public AdcPins Inputs(ChipEntry chip)
    {
        var channels = new Func<double>?[chip.Channels];
        double noiseVolts = truth.ReadNoiseVolts;
        foreach (int node in rig.FreeNodes)
        {
            if (rig.Nodes[node].Adc is Terminal adc && adc.Chip == chip.Name)
            {
                double offset = (_supply / 2) + truth.AdcOffsetVolts(adc);
                channels[adc.Channel] = () => board.NodeVolts(node) + offset + noise.Gaussian(noiseVolts);
            }
        }

        foreach (ChipEntry multiplexer in rig.Description.Chips.Where(other => other.Common?.Chip == chip.Name))
        {
            AdcPins behind = Inputs(multiplexer);
            LogicNet[] address = [.. multiplexer.Controls.Select(netOf)];
            channels[multiplexer.Common.GetValueOrDefault().Channel] = () => behind(LogicNet.ValueOf(address));
        }

        return channel => channels[channel]?.Invoke() ?? 0;
    }
}
