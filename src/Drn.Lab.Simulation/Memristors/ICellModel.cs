namespace Drn.Lab.Simulation.Memristors;

/// <summary>One cell's true range and thresholds. Both thresholds are magnitudes.</summary>
internal readonly record struct CellTruth(double OnSiemens, double OffSiemens, double SetVolts, double ResetVolts);

/// <summary>How a memristor's state, from 0 (off) to 1 (on), shows and moves.</summary>
internal interface ICellModel
{
    double Siemens(in CellTruth cell, double state);

    /// <summary>The state's change in a second, at a voltage past a threshold. Between the thresholds nothing moves.</summary>
    double Rate(in CellTruth cell, double state, double volts);
}
