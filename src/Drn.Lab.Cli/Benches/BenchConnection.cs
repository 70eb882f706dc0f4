using Drn.Lab.Cli.Hosting;
using Drn.Lab.Rigs.Checking;
using Drn.Lab.Rigs.Control;
using Drn.Lab.Runs;
using Drn.Lab.Simulation;
using Drn.Lab.Simulation.Analog;

namespace Drn.Lab.Cli.Benches;

/// <summary>A guarded rig on the bench that the flags name. However the command ends, the rig is left safe.</summary>
internal sealed class BenchConnection : IDisposable
{
    private readonly Session _session;
    private readonly SimulatedBench _simulated;

    public BenchConnection(Session session, BenchFlags flags, CheckedRig rig, int? defaultBoard = null)
    {
        int board = session.Get(flags.Board) ?? defaultBoard ?? 0;
        _session = session;
        _simulated = new SimulatedBench(rig.Index, new BenchOptions(board));
        Origin = new BenchOrigin($"simulated board {board}", board);
        session.Log.Information("Rig {Rig} ({Edges} edges) on {Bench}; no hardware is driven.", rig.Description.Name, rig.Description.Edges.Count, Origin.Description);
        Rig = new GuardedRig(rig, session.Host.WrapBus(new SimulatedBus(_simulated)));
        session.Host.Interrupts.Protect(Rig.Dispose);
    }

    public GuardedRig Rig { get; }

    public BenchOrigin Origin { get; }

    /// <summary>Null on hardware, where only the simulator could know.</summary>
    public int? RatingViolations => _simulated.Violations.Count;

    public void Dispose()
    {
        try
        {
            Rig.Dispose();
        }
        finally
        {
            _session.Host.Interrupts.Protect(null);
        }

        foreach (RatingViolation violation in _simulated.Violations)
        {
            _session.Log.Warning("On the simulated bench, {Violation}.", violation.ToString());
        }

        if (_simulated.IsSafe)
        {
            _session.Log.Information("The rig is in its safe state.");
        }
        else
        {
            _session.Log.Warning("The simulated bench did not reach its safe state.");
        }
    }
}
