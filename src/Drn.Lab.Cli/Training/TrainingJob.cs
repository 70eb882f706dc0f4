using Drn.Lab.Cli.Benches;
using Drn.Lab.Cli.Display;
using Drn.Lab.Cli.Hosting;
using Drn.Lab.Common;
using Drn.Lab.Learning.Data;
using Drn.Lab.Learning.Training;
using Drn.Lab.Rigs.Control;
using Drn.Lab.Runs;
using Drn.Lab.Runs.Storage;

namespace Drn.Lab.Cli.Training;

/// <summary>Steps a trainer to its end, showing progress and storing each epoch and the outcome.</summary>
internal sealed class TrainingJob(Session session, RunStore store, RunRecord run, DataSplit data, BenchConnection bench)
{
    private readonly RigNetwork _network = new(bench.Rig);
    private readonly DataEncoding _encoding = run.Setup.Encoding;
    private readonly List<EpochFigures> _epochs = [];

    public void Run()
    {
        session.LogAlsoTo(store.LogPath(run.Id));
        try
        {
            store.End(run.Id, RunStatus.Finished, session.Progress.Run(Train));
        }
        catch (Exception error)
        {
            bool interrupted = session.Cancellation.IsCancellationRequested && error is OperationCanceledException or ObjectDisposedException;
            RecordEarlyEnd(interrupted ? RunStatus.Interrupted : RunStatus.Failed, interrupted ? null : error.Message);
            if (!interrupted)
            {
                throw;
            }
        }
    }

    private void RecordEarlyEnd(RunStatus status, string? error)
    {
        try
        {
            store.End(run.Id, status, error: error);
        }
        catch (InputException storeError)
        {
            // The store may be the very thing that failed, and the first error is the one to report.
            session.Log.Debug(storeError, "The run's end could not be stored.");
        }
    }

    private RunResult Train(ReportProgress progress)
    {
        var trainer = new Trainer(_network, data, _encoding, run.Setup.Training);
        var stall = new StallDiagnosis(_network, data.Train, _encoding);
        bench.Rig.VerifyEdges();
        long started = session.Host.Clock.GetTimestamp();
        string status = "epoch 1";
        while (!trainer.IsDone)
        {
            session.Cancellation.ThrowIfCancellationRequested();
            if (trainer.Step() is { } figures)
            {
                status = EndEpoch(trainer, figures);
                if (figures.Epoch == run.Setup.Training.Epochs / 2 && stall.IsStalled(_epochs))
                {
                    session.Log.Warning("Halfway: {Stall}", stall.Explain(trainer.Conductances, trainer.ResponseVolts));
                }
            }

            progress((double)trainer.State.Steps / trainer.TotalSteps, status);
        }

        double seconds = session.Host.Clock.GetElapsedTime(started).TotalSeconds;
        return Assess(seconds > 0 ? trainer.Samples / seconds : 0, stall.IsStalled(_epochs) ? stall.Explain(trainer.Conductances, trainer.ResponseVolts) : null);
    }

    private string EndEpoch(Trainer trainer, EpochFigures figures)
    {
        _epochs.Add(figures);
        store.SaveEpoch(run.Id, figures, trainer.Conductances);
        string status = $"epoch {figures.Epoch}: training {RunSummary.Score(figures.TrainScore, _encoding)}"
            + (figures.TestScore is double test ? $", test {RunSummary.Score(test, _encoding)}" : "");
        session.Log.Debug("{Status}, loss {Loss:G4}", status, figures.Loss);
        return status;
    }

    private RunResult Assess(double samplesPerSecond, string? stall)
    {
        bench.Rig.VerifyEdges();
        var predictor = new Predictor(_network, _encoding);
        Assessment train = predictor.Assess(data.Train, session.Cancellation);
        Assessment? test = data.Test.Rows.Length > 0 ? predictor.Assess(data.Test, session.Cancellation) : null;
        string[] warnings = [.. new[] { stall, bench.Rig.Clipping.Warning }.OfType<string>()];
        Array.ForEach(warnings, warning => session.Log.Warning("{Warning}", warning));
        return new RunResult(train.Score, test?.Score, (test ?? train).Confusion, samplesPerSecond, bench.Rig.Clipping.Clipped, stall is not null, warnings)
        {
            RatingViolations = bench.RatingViolations,
            Recoveries = bench.Rig.Recoveries,
        };
    }
}
