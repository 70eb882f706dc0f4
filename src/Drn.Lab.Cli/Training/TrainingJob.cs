using Drn.Lab.Cli.Benches;
using Drn.Lab.Cli.Display;
using Drn.Lab.Cli.Hosting;
using Drn.Lab.Learning.Training;
using Drn.Lab.Rigs.Control;
using Drn.Lab.Runs;

namespace Drn.Lab.Cli.Training;

/// <summary>Steps a trainer on a bench from its plan's checkpoint to the end, and measures the outcome.</summary>
internal sealed class TrainingJob
{
    private readonly Session _session;
    private readonly TrainingPlan _plan;
    private readonly BenchConnection _bench;
    private readonly RigNetwork _network;
    private readonly Trainer _trainer;
    private readonly List<EpochFigures> _epochs;
    private double _seconds;

    public TrainingJob(Session session, TrainingPlan plan, BenchConnection bench)
    {
        (_session, _plan, _bench, _epochs, _seconds) = (session, plan, bench, [.. plan.Epochs], plan.Checkpoint?.Seconds ?? 0);
        _network = new RigNetwork(bench.Rig);
        _trainer = new Trainer(_network, plan.Split, Encoding, plan.Setup.Training, plan.Checkpoint?.State);
        bench.Rig.VerifyEdges();
        bench.Rig.ProbesSinceReadBack = plan.Checkpoint?.ProbesSinceReadBack ?? 0;
    }

    public double[] Conductances => _trainer.Conductances;

    private DataEncoding Encoding => _plan.Setup.Encoding;

    private double SamplesPerSecond => _seconds > 0 ? _trainer.State.Samples / _seconds : 0;

    private int Recoveries => _bench.Rig.Recoveries + (_plan.Checkpoint?.Recoveries ?? 0);

    private long Clipped => _bench.Rig.Clipping.Clipped + (_plan.Checkpoint?.ClippedReadings ?? 0);

    public Checkpoint Checkpoint() => new(_trainer.State, _seconds, _bench.Rig.ProbesSinceReadBack, Recoveries, Clipped);

    public LiveState Live() => new(_trainer.State.Steps, _trainer.TotalSteps, SamplesPerSecond, _trainer.LastNodeVolts, Recoveries, _bench.FramesResent, Clipped) { Confusion = _trainer.TestConfusion };

    /// <param name="afterStep">Gets the epoch's figures if the step ended one.</param>
    public RunResult Run(ReportProgress progress, Action<EpochFigures?> afterStep)
    {
        var stall = new StallDiagnosis(_network, _plan.Split.Train, Encoding);
        string? Stall() => stall.IsStalled(_epochs) ? stall.Explain(Conductances, _trainer.State.ResponseVolts) : null;

        (long started, double before) = (_session.Host.Clock.GetTimestamp(), _seconds);
        string status = $"epoch {_epochs.Count + 1}";
        for (_bench.BeginStep(_trainer.State.Steps); !_trainer.IsDone; _bench.BeginStep(_trainer.State.Steps))
        {
            EpochFigures? figures = _trainer.Step();
            status = figures is null ? status : EndEpoch(figures);
            if (figures?.Epoch == _plan.Setup.Training.Epochs / 2 && Stall() is string halfway)
            {
                _session.Log.Warning("Halfway: {Stall}", halfway);
            }

            _seconds = before + _session.Host.Clock.GetElapsedTime(started).TotalSeconds;
            bool stopping = _session.Cancellation.IsCancellationRequested;
            afterStep(figures);
            progress((double)_trainer.State.Steps / _trainer.TotalSteps, status);

            // Judged before the step was offered for saving, so that the last one is always saved.
            if (stopping)
            {
                throw new OperationCanceledException();
            }
        }

        return Assess(Stall());
    }

    private string EndEpoch(EpochFigures figures)
    {
        _epochs.Add(figures);
        string status = $"epoch {figures.Epoch}: training {RunSummary.Score(figures.TrainScore, Encoding)}"
            + (figures.TestScore is double test ? $", test {RunSummary.Score(test, Encoding)}" : "");
        _session.Log.Debug("{Status}, loss {Loss:G4}", status, figures.Loss);
        return status;
    }

    private RunResult Assess(string? stall)
    {
        _bench.Rig.VerifyEdges();
        var predictor = new Predictor(_network, Encoding);
        Assessment train = predictor.Assess(_plan.Split.Train, _session.Cancellation);
        Assessment? test = _plan.Split.Test.Rows.Length > 0 ? predictor.Assess(_plan.Split.Test, _session.Cancellation) : null;
        string[] warnings = [.. new[] { stall, _bench.Rig.Clipping.Warning }.OfType<string>()];
        Array.ForEach(warnings, warning => _session.Log.Warning("{Warning}", warning));
        return new RunResult(train.Score, test?.Score, (test ?? train).Confusion, SamplesPerSecond, Clipped, stall is not null, warnings)
        {
            RatingViolations = _bench.RatingViolations,
            Recoveries = Recoveries,
        };
    }
}
