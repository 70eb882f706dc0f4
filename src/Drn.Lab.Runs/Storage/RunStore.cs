using System.Globalization;
using Drn.Lab.Common;
using Drn.Lab.Common.Json;
using Drn.Lab.Common.Text;
using Drn.Lab.Learning.Training;
using Microsoft.Data.Sqlite;

namespace Drn.Lab.Runs.Storage;

/// <summary>The runs of one home folder.</summary>
internal sealed class RunStore(string folder) : IDisposable
{
    public const string Latest = "latest";

    private const string FileName = "runs.db";

    private readonly Database _database = new(Path.Combine(folder, FileName));

    /// <summary>For commands that only read: they leave no empty store behind.</summary>
    public static RunStore OpenExisting(string folder) => File.Exists(Path.Combine(folder, FileName))
        ? new RunStore(folder)
        : throw new InputException(folder, "there are no runs here.", "Start one with 'drnlab train', or set DRNLAB_HOME to the folder that holds runs/.");

    public string LogPath(string run) => Path.Combine(folder, $"{run}.log");

    public RunRecord Create(DateTimeOffset now, string toolVersion, RunSetup setup, string rigText)
    {
        for (int attempt = 1; ; attempt++)
        {
            string id = $"{now:yyyyMMdd-HHmmss}{(attempt > 1 ? $"-{attempt}" : "")}";
            if (_database.Execute(
                "INSERT OR IGNORE INTO runs (id, started, tool_version, setup, rig, status) VALUES ($1, $2, $3, $4, $5, $6)",
                id, $"{now:O}", toolVersion, JsonText.Write(setup), rigText, NameOf(RunStatus.Running)) == 1)
            {
                return new RunRecord(id, now, toolVersion, setup, rigText);
            }
        }
    }

    public void SaveEpoch(string run, EpochFigures figures, double[] conductances) => _database.Atomically(() =>
    {
        _database.Execute("INSERT INTO epochs VALUES ($1, $2, $3, $4, $5)", run, figures.Epoch, figures.Loss, figures.TrainScore, figures.TestScore);
        _database.Execute("UPDATE runs SET conductances = $2 WHERE id = $1", run, JsonText.Write(conductances));
    });

    public void End(string run, RunStatus status, RunResult? result = null, string? error = null) =>
        _database.Execute("UPDATE runs SET status = $2, result = $3, error = $4 WHERE id = $1", run, NameOf(status), result is null ? null : JsonText.Write(result), error);

    /// <summary>By its id, or <see cref="Latest"/>.</summary>
    public RunRecord Find(string run) => Select("WHERE id = $1 OR $1 = $2 ORDER BY rowid DESC LIMIT 1", run, Latest) is [var found]
        ? found
        : throw new InputException(
            folder,
            $"there is no run {InputException.Quote(run)}.",
            $"Give a run's id, or '{Latest}'. The newest are: {Printable.List(_database.Query("SELECT id FROM runs ORDER BY rowid DESC LIMIT 3", row => row.GetString(0)).DefaultIfEmpty("none"))}.");

    public List<EpochFigures> Epochs(string run) => _database.Query(
        "SELECT epoch, loss, train_score, test_score FROM epochs WHERE run = $1 ORDER BY epoch",
        row => new EpochFigures(row.GetInt32(0), row.GetDouble(1), row.GetDouble(2), row.IsDBNull(3) ? null : row.GetDouble(3)),
        run);

    public void Dispose() => _database.Dispose();

    private static string NameOf(RunStatus status) => status.ToString().ToLowerInvariant();

    private static T? Json<T>(SqliteDataReader row, int column)
        where T : class => row.IsDBNull(column) ? null : JsonText.Read<T>(row.GetString(column));

    private List<RunRecord> Select(string filter, params object?[] values) => _database.Query(
        $"SELECT id, started, tool_version, setup, rig, status, conductances, result, error, (SELECT count(*) FROM epochs WHERE run = id) FROM runs {filter}",
        row => new RunRecord(row.GetString(0), DateTimeOffset.Parse(row.GetString(1), CultureInfo.InvariantCulture), row.GetString(2), JsonText.Read<RunSetup>(row.GetString(3)), row.GetString(4))
        {
            Status = Enum.Parse<RunStatus>(row.GetString(5), ignoreCase: true),
            Conductances = Json<double[]>(row, 6),
            Result = Json<RunResult>(row, 7),
            Error = row.IsDBNull(8) ? null : row.GetString(8),
            Epochs = row.GetInt32(9),
        },
        values);
}
