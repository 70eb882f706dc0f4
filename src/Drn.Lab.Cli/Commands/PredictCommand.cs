using System.CommandLine;
using Drn.Lab.Cli.Benches;
using Drn.Lab.Cli.Display;
using Drn.Lab.Cli.Hosting;
using Drn.Lab.Common;
using Drn.Lab.Common.Text;
using Drn.Lab.Learning.Tables;
using Drn.Lab.Learning.Training;
using Drn.Lab.Rigs.Checking;
using Drn.Lab.Rigs.Control;
using Drn.Lab.Rigs.Files;
using Drn.Lab.Runs;
using Drn.Lab.Runs.Storage;

namespace Drn.Lab.Cli.Commands;

internal sealed class PredictCommand : ToolCommand
{
    private readonly Argument<string> _run;
    private readonly Option<string> _data;
    private readonly BenchFlags _bench;
    private readonly TableFlags _table;

    public PredictCommand()
        : base("predict", "Load a run's conductances on the rig, and measure its answers")
    {
        _run = WithArgument("RUN", $"A run's id, or '{RunStore.Latest}'");
        _data = With(Flag.Text("--data", "NAME|FILE", "The rows to predict; a label column is optional").Required());
        _bench = new BenchFlags(this, "the run's", "the run's");
        _table = new TableFlags(this);
    }

    public override ExitCode Run(Session session)
    {
        if (File.Exists(session.Flags.GetRequiredValue(_run))) { return Circuits.NetworkPrediction.Run(session, session.Flags.GetRequiredValue(_run), session.Flags.GetRequiredValue(_data), _table.Read(session)); }
        using RunStore store = RunStore.OpenExisting(session.RunsFolder);
        RunRecord run = store.Find(session.Flags.GetRequiredValue(_run));
        double[] siemens = run.Conductances ?? throw new InputException($"run {run.Id}", "it ended before any conductances were saved.", "Name another run.");
        DataEncoding encoding = run.Setup.Encoding;
        TableOptions options = _table.Read(session);
        var input = PredictionInput.Read(TableFile.Open(session.Flags.GetRequiredValue(_data), options), options, [.. encoding.Features.Select(feature => feature.Name)], encoding.Label);
        input.Notes.ToList().ForEach(note => session.Log.Information("{Note}", note));

        Predictions predictions;
        using (var bench = new BenchConnection(session, _bench.Read(session, run.Setup.Bench), RigOf(run, session.Get(_bench.Rig))))
        {
            var network = new RigNetwork(bench.Rig);
            network.SetConductances(siemens, new double[siemens.Length]);
            bench.Rig.VerifyEdges();
            predictions = new Predictor(network, encoding).Predict(input.Rows, session.Cancellation);
            if (bench.Rig.Clipping.Warning is string warning)
            {
                session.Log.Warning("{Warning}", warning);
            }
        }

        return Report(session, input, predictions, encoding);
    }

    private static CheckedRig RigOf(RunRecord run, string? other)
    {
        var own = new RigFile($"the rig of run {run.Id}", run.RigText);
        RigFile file = other is null ? own : RigFile.Load(other);
        return file.Description.HasNetworkOf(own.Description)
            ? CheckedRig.From(file)
            : throw new InputException(file.Source, $"its network is not the one that run {run.Id} trained ({run.Setup.RigName}).", "Leave --rig out to use the run's own rig.");
    }

    private static ExitCode Report(Session session, PredictionInput input, Predictions predictions, DataEncoding encoding)
    {
        string[]? labels = encoding.Classes is { } classes ? [.. predictions.Values.Select(index => classes[(int)index])] : null;
        double? score = input.Score(predictions.Values, encoding);
        int[] lines = [.. input.TableRows.Select(input.Table.Line)];
        var json = new
        {
            Outputs = labels is null ? predictions.Values.Select(value => new[] { value }) : predictions.OutputVolts,
            Labels = labels ?? [],
            Volts = predictions.OutputVolts,
            Lines = lines,
            SkippedRows = input.Table.RowCount - lines.Length,
            Accuracy = labels is null ? null : score,
            Rmse = labels is null ? score : null,
        };
        return session.Report(json, () =>
        [
            .. TextTable.Lines(lines.Select((line, row) => (string[])[$"{line}", labels?[row] ?? $"{predictions.Values[row]:G5}", .. predictions.OutputVolts[row].Select(volts => $"{volts:0.0000}")])
                .Prepend(["Line", encoding.Label, .. predictions.OutputVolts[0].Select((_, output) => $"output {output + 1}, V")])),
            .. score is double known ? [$"{(labels is null ? "Rms error" : "Accuracy")} against the file's {Printable.Of(input.Label?.Name ?? "")}: {RunSummary.Score(known, encoding)}"] : Array.Empty<string>(),
        ]);
    }
}
