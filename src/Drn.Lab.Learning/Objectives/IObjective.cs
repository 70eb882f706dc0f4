namespace Drn.Lab.Learning.Objectives;

/// <summary>What output voltages mean, and where they should go. A target is a class's index or a value in the label's units.</summary>
internal interface IObjective
{
    double Predict(ReadOnlySpan<double> outputVolts);

    /// <param name="pull">Receives minus the loss's slope along each output, up to one constant factor.</param>
    double Loss(ReadOnlySpan<double> outputVolts, double target, Span<double> pull);

    /// <summary>Accuracy from 0 to 1, or rms error.</summary>
    double Score(ReadOnlySpan<double> predictions, ReadOnlySpan<double> targets);
}
