namespace Drn.Lab.Learning.Data;

internal readonly record struct Spread(double Mean, double Deviation, double Lowest, double Highest)
{
    public static Spread Of(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Average();
        return new Spread(mean, Math.Sqrt(all.Average(value => (value - mean) * (value - mean))), all.Min(), all.Max());
    }
}
