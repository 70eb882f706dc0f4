using Drn.Lab.Cli.Benches;
using Drn.Lab.Cli.Hosting;
using Drn.Lab.Common;
using Drn.Lab.Rigs.Calibration;
using Drn.Lab.Rigs.Checking;
using Drn.Lab.Rigs.Control;
using Drn.Lab.Rigs.Description;
using Drn.Lab.Rigs.Files;
using Drn.Lab.Runs;
using Drn.Lab.Runs.Storage;

namespace Drn.Lab.Cli.Training;

/// <summary>A stored run as something to load on a bench, which may be another one.</summary>
internal sealed class TrainedRun(RunStore store, RunRecord run)
{
    private readonly RigFile _own = new($"the rig of run {run.Id}", run.RigText);

    public RunRecord Run => run;

    public CalibrationRecord? Calibration { get; } = store.Attachment(run.Id, RunStore.Calibration) is string text ? CalibrationRecord.Parse(text, $"of run {run.Id}") : null;

    /// <param name="other">Null for the run's own.</param>
    public CheckedRig Rig(string? other) => (other is null ? _own : RigFile.Load(other)) is var file && file.Description.HasNetworkOf(_own.Description)
        ? CheckedRig.From(file)
        : throw new InputException(file.Source, $"its network is not the one that run {run.Id} trained ({run.Setup.RigName}).", "Leave --rig out to use the run's own rig.");

    /// <summary>An uncalibrated run stored what its codes would nominally be. If its board has been calibrated since, the truth is known.</summary>
    /// <param name="target">What is known of the board that they are for. Without a calibration there, the codes themselves are the best guess.</param>
    public double[] Conductances(Session session, BoardKnowledge target)
    {
        double[] siemens = run.SavedConductances;
        var rig = new RigIndex(_own.Description);
        if (Calibration is not null || target.Calibration is null || rig.Memristors is not null)
        {
            return siemens;
        }

        CalibrationRecord? source = target.Calibration.Fits(rig.Description, run.Setup.Bench.BoardName) ? target.Calibration : BoardKnowledge.FolderOf(session).Newest(rig.Description, run.Setup.Bench.BoardName);
        if (source is null)
        {
            session.Log.Warning("The run's own board, {Board}, has no calibration, so its conductances are known only nominally.", run.Setup.Bench.BoardName);
        }

        return source is null ? siemens : [.. EdgeScale.Nominal(rig).Zip(source.ValuesFor(rig).EdgeScales(), siemens).Select(edge => edge.Second.Siemens(edge.First.Nearest(edge.Third)))];
    }
}
