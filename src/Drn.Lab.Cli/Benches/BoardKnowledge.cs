using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using Drn.Lab.Cli.Hosting;
using Drn.Lab.Common.Json;
using Drn.Lab.Rigs.Calibration;
using Drn.Lab.Rigs.Checking;
using Drn.Lab.Rigs.Control;
using Drn.Lab.Rigs.Description;
using Drn.Lab.Rigs.Files;
using Drn.Lab.Rigs.Memristors;
using Drn.Lab.Rigs.Modelling;
using Drn.Lab.Rigs.Training;
using Drn.Lab.Runs;

namespace Drn.Lab.Cli.Benches;

/// <summary>What earlier commands have measured of a board.</summary>
internal sealed record BoardKnowledge(CalibrationRecord? Calibration, StuckCells Stuck)
{
    private const string None = "none";

    public static BoardKnowledge Nothing => new(null, new StuckCells());

    public static Option<string> CalibrationFlag() => Flag.Text("--calibration", $"FILE|{None}", "The calibration record to use [default: the newest for this wiring and board]");

    public static CalibrationFolder FolderOf(Session session) => new(session.Folder("Calibration"), session.Log);

    /// <summary>Simulated boards of one number are different boards if their cells or faults are.</summary>
    public static string FileName(CheckedRig rig, BenchOrigin bench) => $"{rig.Description.Name}_{bench.BoardName}_"
        + $"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(JsonText.Write(new { Wiring = RigWriter.WiringFingerprint(rig.Description), bench.Cells, bench.Faults }))))[..8]}.json";

    public static StuckCells StuckOf(Session session, CheckedRig rig, BenchOrigin bench) => new(rig.Index.Memristors is null ? null : Path.Combine(session.Folder("Calibration"), "stuck", FileName(rig, bench)));

    /// <summary>Picks the calibration, and says which.</summary>
    /// <param name="choice">The value of the flag.</param>
    /// <param name="fallback">A run's own record, for when the folder has none.</param>
    public static BoardKnowledge Load(Session session, CheckedRig rig, BenchOrigin bench, string? choice, CalibrationRecord? fallback = null)
    {
        CalibrationRecord? record = choice switch
        {
            None => null,
            null => FolderOf(session).Newest(rig.Description, bench.BoardName) ?? (fallback?.Fits(rig.Description, bench.BoardName) == true ? fallback : null),
            _ => CalibrationFolder.Load(choice),
        };
        record?.ValuesFor(rig.Index);
        if (record is null)
        {
            session.Log.Information("No calibration is used; parts are taken at their nominal values.");
        }
        else
        {
            record.RequireBoard(bench.BoardName);
            session.Log.Information("Using calibration {Path}, made on {Date:yyyy-MM-dd}, good to {Error} mV rms.", record.Source, record.Created, record.RmsMillivoltsAfter);
        }

        return new BoardKnowledge(record, StuckOf(session, rig, bench));
    }

    public PartValues Values(RigIndex rig) => Calibration?.ValuesFor(rig) ?? new PartValues(rig);

    public RigNetwork Network(GuardedRig rig) => new(rig, Values(rig.Index), Stuck);
}
