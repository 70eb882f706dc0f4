namespace Drn.Lab.Rigs.Control;

/// <summary>The nominal relation between a converter's codes and volts from the mid-rail.</summary>
internal readonly record struct ConverterScale(double VoltsPerCode, double MidRailVolts)
{
    public double Volts(double code) => (code * VoltsPerCode) - MidRailVolts;

    public int NearestCode(double volts) => (int)Math.Round((volts + MidRailVolts) / VoltsPerCode);
}
