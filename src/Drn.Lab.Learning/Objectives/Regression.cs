namespace Drn.Lab.Learning.Objectives;

/// <summary>Squared error on one output. The label's mean is 0 V, and one standard deviation is <paramref name="deviationVolts"/>.</summary>
internal sealed class Regression(double mean, double deviation, double deviationVolts) : IObjective
{
    public double Predict(ReadOnlySpan<double> outputVolts) => mean + (deviation * outputVolts[0] / deviationVolts);

    public double Loss(ReadOnlySpan<double> outputVolts, double target, Span<double> pull)
    {
        pull[0] = (target - Predict(outputVolts)) / deviation;
        return pull[0] * pull[0] / 2;
    }

    public double Score(ReadOnlySpan<double> predictions, ReadOnlySpan<double> targets)
    {
        double total = 0;
        for (int row = 0; row < targets.Length; row++)
        {
            total += Math.Pow(predictions[row] - targets[row], 2);
        }

        return Math.Sqrt(total / targets.Length);
    }
}
