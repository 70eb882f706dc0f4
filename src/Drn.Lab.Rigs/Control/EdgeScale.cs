using Drn.Lab.Devices.Chips;
using Drn.Lab.Rigs.Description;

namespace Drn.Lab.Rigs.Control;

/// <summary>The relation between one edge's codes and its conductance.</summary>
internal sealed record EdgeScale(PotentiometerPart Part, int LowestCode, double EndToEndOhms, double WiperOhms)
{
    public double MinSiemens => Siemens(new Wiper(Part.HighestCode));

    public double MaxSiemens => Siemens(new Wiper(LowestCode));

    public static EdgeScale[] Nominal(RigIndex rig) =>
    [
        .. from edge in rig.Edges
           let part = rig.Part<PotentiometerPart>(edge.Pot)
           select new EdgeScale(part, rig.Description.Limits.LowestCode, rig.Chip(edge.Pot).Ohms, part.WiperOhms),
    ];

    public double Siemens(Wiper wiper) => wiper.IsOpen ? 0 : 1 / ((EndToEndOhms * wiper.Code / Part.Steps) + WiperOhms);

    /// <summary>The allowed setting nearest in conductance, which may be open.</summary>
    public Wiper Nearest(double siemens)
    {
        if (Part.CanOpen && siemens < MinSiemens / 2)
        {
            return Wiper.Open;
        }

        double exact = ((1 / siemens) - WiperOhms) * Part.Steps / EndToEndOhms;
        var stronger = new Wiper((int)Math.Clamp(exact, LowestCode, Part.HighestCode - 1));
        var weaker = new Wiper(stronger.Code + 1);
        return 2 * siemens > Siemens(stronger) + Siemens(weaker) ? stronger : weaker;
    }
}
