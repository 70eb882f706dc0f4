using Drn.Lab.Cli.Hosting;
using Drn.Lab.Common;
using Drn.Lab.Devices.Buses;
using Drn.Lab.Devices.Link;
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
    private readonly SimulatedBench? _simulated;

    public BenchConnection(Session session, BenchFlags flags, CheckedRig rig, int? defaultBoard = null)
    {
        _session = session;
        IBus bus;
        if (!flags.NamesHardware(session))
        {
            BenchOptions options = flags.Simulation.Read(session, defaultBoard);
            _simulated = new SimulatedBench(rig.Index, options);
            (bus, Origin) = (new SimulatedBus(_simulated), new BenchOrigin($"simulated board {options.Board}", options.Board) { Noiseless = !options.Noise });
        }
        else if (session.Get(flags.Port) is string port)
        {
            SerialBus serial = HardwareBuses.OpenPort(session, port);
            (bus, Origin) = (serial, HardwareBuses.OriginOf(port, serial.Greeting));
        }
        else
        {
            (bus, Origin) = HardwareBuses.OpenDirect(session, session.Get(flags.Bus).GetValueOrDefault(), rig.Description);
        }

        session.Log.Information("Rig {Rig} ({Edges} edges) on {Bench}{Simulated}.", rig.Description.Name, rig.Description.Edges.Count, Origin.Description, Origin.Board is null ? "" : "; no hardware is driven");
        if (_simulated is null && flags.Simulation.Given(session).Any())
        {
            session.Log.Warning("{Flags} shapes the simulated bench only, and has no effect here.", string.Join(" and ", flags.Simulation.Given(session)));
        }

        Rig = new GuardedRig(rig, session.Host.WrapBus(bus), session.Log);
        session.Host.Interrupts.Protect(Rig.Dispose);
    }

    public GuardedRig Rig { get; }

    public BenchOrigin Origin { get; }

    /// <summary>Null beyond a port, since only the simulator could know.</summary>
    public int? RatingViolations => _simulated?.Violations.Count;

    public void Dispose()
    {
        try
        {
            Rig.Dispose();
            ReportEnd(_session, _simulated);
        }
        catch (Exception fault) when (fault is RigFaultException or OperationCanceledException)
        {
            // Not thrown: it would hide the error that ended the command, or the result that was already stored.
            _session.Log.Warning("The safe state could not be confirmed. {Reason}", fault.Message);
        }
        finally
        {
            _session.Host.Interrupts.Protect(null);
        }
    }

    public static void ReportViolations(Session session, SimulatedBench bench)
    {
        foreach (RatingViolation violation in bench.Violations)
        {
            session.Log.Warning("On the simulated bench, {Violation}.", violation.ToString());
        }
    }

    private static void ReportEnd(Session session, SimulatedBench? simulated)
    {
        if (simulated is not null)
        {
            ReportViolations(session, simulated);
        }

        if (simulated?.IsSafe == false)
        {
            session.Log.Warning("The simulated bench did not reach its safe state.");
        }
        else
        {
            session.Log.Information("The rig is in its safe state.");
        }
    }
}
