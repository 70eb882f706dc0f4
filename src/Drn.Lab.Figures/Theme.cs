using ScottPlot;

namespace Drn.Lab.Figures;

internal sealed record Theme(Color Paper, Color Ink)
{
    /// <summary>Okabe and Ito's colours, which stay apart for colour-blind readers.</summary>
    private static readonly Color[] Accents = Color.FromHex(["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#999999"]);

    public static Theme Light { get; } = new(Colors.White, Color.FromHex("#1F2328"));

    public static Theme Dark { get; } = new(Color.FromHex("#1B1F24"), Color.FromHex("#E6EDF3"));

    /// <summary>From pale at 0 to dark at 1.</summary>
    public static Color Ramp(double share) => Color.FromHex("#E3F0F9").MixedWith(Color.FromHex("#06406B"), share);

    public static Color Accent(int index) => Accents[index % Accents.Length];
}
