using Drn.Lab.Cli.Benches;
using Drn.Lab.Cli.Hosting;
using Drn.Lab.Common.Json;
using Drn.Lab.Common.Text;
using Drn.Lab.Learning.Data;
using Drn.Lab.Learning.Tables;
using Drn.Lab.Learning.Training;
using Drn.Lab.Rigs.Checking;
using Drn.Lab.Runs;

namespace Drn.Lab.Cli.Training;

/// <summary>What a run is to do, checked and ready, whether new or resumed.</summary>
internal sealed record TrainingPlan(CheckedRig Rig, Dataset Data, RunSetup Setup)
{
    public DataSplit Split { get; } = DataSplit.Of(Data, Setup.Data.TestFraction, Setup.Training.Seed);

    public Checkpoint? Checkpoint { get; init; }

    /// <summary>Those before the checkpoint.</summary>
    public IReadOnlyList<EpochFigures> Epochs { get; init; } = [];

    public RecordedJob ToRecordedJob() => new("train", Application.Version, Setup.Bench, Rig.File.Text) { Setup = Setup, Data = Data, Checkpoint = Checkpoint?.ToBytes(), Epochs = Epochs };

    /// <summary>Spells out every default, since those may change.</summary>
    public string RepeatCommand()
    {
        (TrainingSettings training, TableOptions table, BenchOrigin bench) = (Setup.Training, Setup.Data.Options, Setup.Bench);
        bool simulated = bench.Port is null && bench.DirectBus is null;
        (string Flag, object? Value)[] flags =
        [
            ("--rig", Setup.RigSource), ("--data", Setup.Data.Source), ("--label", table.Label), ("--features", table.Features is null ? null : string.Join(',', table.Features)),
            ("--task", table.Task), ("--separator", table.Separator is char separator ? separator == '|' ? "pipe" : DelimitedText.NameOf(separator) : null), ("--decimal", table.DecimalMark),
            ("--header", table.HasHeader is bool header ? header ? "yes" : "no" : null), ("--sheet", table.Sheet),
            ("--test-fraction", Setup.Data.TestFraction), ("--seed", training.Seed), ("--rule", training.Rule), ("--epochs", training.Epochs), ("--batch-size", training.BatchSize),
            ("--learning-rate", training.LearningRate), ("--nudge", training.NudgeVolts), ("--correct-loading", training.CorrectLoading),
            ("--port", bench.Port), ("--bus", bench.DirectBus), ("--board", simulated ? bench.Board : null), ("--no-noise", bench.Noiseless), .. bench.Faults.Select(fault => ("--fault", (object?)fault)),
        ];
        return string.Join(' ', flags.Where(flag => flag.Value is not (null or false)).Select(flag => flag.Value switch
        {
            true => flag.Flag,
            Enum choice => $"{flag.Flag} {JsonText.Write(choice as object).Trim('"')}",
            var value => $"{flag.Flag} {Printable.ShellWord($"{value}")}",
        }).Prepend("drnlab train"));
    }
}
