using System.CommandLine;
using Drn.Lab.Cli.Benches;
using Drn.Lab.Cli.Display;
using Drn.Lab.Cli.Hosting;
using Drn.Lab.Cli.Training;
using Drn.Lab.Common.Text;
using Drn.Lab.Learning.Data;
using Drn.Lab.Learning.Rules;
using Drn.Lab.Learning.Tables;
using Drn.Lab.Learning.Training;
using Drn.Lab.Rigs.Checking;
using Drn.Lab.Rigs.Files;
using Drn.Lab.Runs;
using Drn.Lab.Runs.Storage;

namespace Drn.Lab.Cli.Commands;

internal sealed class TrainCommand : ToolCommand
{
    private const double DefaultTestFraction = 0.3;

    private readonly Option<string> _data;
    private readonly BenchFlags _bench;
    private readonly TableFlags _table;
    private readonly Option<double?> _testFraction, _learningRate, _nudge;
    private readonly Option<int?> _epochs, _seed, _batchSize;
    private readonly Option<RuleKind?> _rule;
    private readonly Option<bool> _correctLoading;

    public TrainCommand()
        : base("train", "Train a rig's network on a data set")
    {
        _data = With(Flag.Text("--data", "NAME|FILE", $"A table, or one of {Printable.List(BuiltInData.Names)} [default: the data named like the rig, or iris]"));
        _bench = new BenchFlags(this, "the rig named like the data, or iris");
        _table = new TableFlags(this);
        _testFraction = With(Flag.Number("--test-fraction", $"The share of rows held out for testing [default: {DefaultTestFraction}]", 0, 0.95));
        _epochs = With(Flag.Integer("--epochs", $"Passes over the training rows [default: enough for {TrainingSettings.DefaultUpdates} updates]", 1, 10_000_000));
        _seed = With(Flag.Integer("--seed", "Decides the split, the first conductances and the order of rows [default: 0]", 0));
        _rule = With(Flag.Choice("--rule", "The learning rule [default: ep, which is centred]", ("ep", RuleKind.Ep), ("ep-one-sided", RuleKind.EpOneSided), ("coupled", RuleKind.Coupled)));
        _batchSize = With(Flag.Integer("--batch-size", $"Rows for each update [default: {TrainingSettings.DefaultBatchSize}]", 1, 4096));
        _learningRate = With(Flag.Number("--learning-rate", $"The first step, as a share of each conductance [default: {TrainingSettings.DefaultLearningRate}]", 0, 1));
        _nudge = With(Flag.Number("--nudge", "How far a nudge DAC (ep) or an output (coupled) is moved [default: by rule]", 0.001, 2.75, "V"));
        _correctLoading = With(Flag.Switch("--correct-loading", "Correct each nudge until its current is exact; slower"));
    }

    public override ExitCode Run(Session session)
    {
        string? rigName = session.Get(_bench.Rig), dataName = session.Get(_data);
        rigName ??= RigFile.BuiltInNames.Intersect(BuiltInData.Names).FirstOrDefault(name => name == dataName, "iris");
        dataName ??= BuiltInData.Names.FirstOrDefault(name => rigName.Split('-')[0] == name && RigFile.BuiltInNames.Contains(rigName), "iris");
        CheckedRig rig = CheckedRig.Load(rigName);
        TableOptions options = _table.Read(session);
        Dataset data = DatasetReader.Load(dataName, options);
        DataFit.RequireLearnable(data);
        RigFit.Require(data, rig.Description);

        var origin = new DataOrigin(BuiltInData.Names.Contains(dataName) ? dataName : Path.GetFullPath(dataName), options, session.Get(_testFraction) ?? DefaultTestFraction, data.Rows.Length, data.Fingerprint());
        var split = DataSplit.Of(data, origin.TestFraction, session.Get(_seed) ?? 0);
        TrainingSettings settings = ReadSettings(session, split, rig.Description.Limits.SourceVolts);
        data.Notes.ToList().ForEach(note => session.Log.Information("{Source}: {Note}", data.Source, note));
        session.Log.Information(
            "Learning {Label} ({Task}) from {Features}: {Train} training rows, {Test} test rows, {Epochs}.",
            data.LabelName, data.Classes is null ? "regression" : Printable.Count(data.Classes.Count, "class"), Printable.Count(data.FeatureNames.Count, "feature"),
            split.Train.Rows.Length, split.Test.Rows.Length, Printable.Count(settings.Epochs, "epoch"));

        using var store = new RunStore(session.RunsFolder);
        RunRecord run;
        using (var bench = new BenchConnection(session, _bench, rig))
        {
            var setup = new RunSetup(settings, origin, DataEncoding.Fit(split.Train, rig.Description.Limits.SourceVolts), bench.Origin, rig.Description.Name, rig.File.Source);
            run = store.Create(session.Host.Clock.GetLocalNow(), Application.Version, setup, rig.File.Text);
            new TrainingJob(session, store, run, split, bench).Run();
        }

        run = store.Find(run.Id);
        return session.Report(RunSummary.Json(run), () => RunSummary.Lines(run, store.Epochs(run.Id)), run.Status == RunStatus.Finished ? ExitCode.Done : ExitCode.Interrupted);
    }

    private TrainingSettings ReadSettings(Session session, DataSplit split, double sourceLimitVolts)
    {
        var defaults = TrainingSettings.Defaults(session.Get(_seed) ?? 0, session.Get(_rule) ?? RuleKind.Ep, split.Train.Rows.Length, sourceLimitVolts, session.Get(_batchSize) ?? TrainingSettings.DefaultBatchSize);
        return defaults with
        {
            Epochs = session.Get(_epochs) ?? defaults.Epochs,
            LearningRate = session.Get(_learningRate) ?? defaults.LearningRate,
            NudgeVolts = session.Get(_nudge) ?? defaults.NudgeVolts,
            CorrectLoading = session.Get(_correctLoading),
        };
    }
}
