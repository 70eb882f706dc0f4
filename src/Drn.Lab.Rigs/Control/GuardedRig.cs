using Drn.Lab.Common;
using Drn.Lab.Common.Text;
using Drn.Lab.Devices.Buses;
using Drn.Lab.Devices.Chips;
using Drn.Lab.Rigs.Checking;
using Drn.Lab.Rigs.Description;
using Serilog;

namespace Drn.Lab.Rigs.Control;

/// <summary>
/// The one path to a rig's chips. It refuses whatever is outside the rig's limits, and those limits were checked
/// against every rating. It starts in the safe state and returns to it when disposed, from any thread. When the link
/// restarts or a chip forgets its setting, it restores the outputs and repeats the work, so callers never notice.
/// </summary>
internal sealed class GuardedRig : IDisposable
{
    private const int ProbesBetweenReadBacks = 500, MostRestartsInARow = 10;

    private readonly Lock _gate = new();
    private readonly IBus _bus;
    private readonly ILogger _log;
    private readonly RigDrivers _drivers;
    private readonly ProbeSequencer _sequencer;
    private readonly BusBatch _batch = new();
    private readonly PotentiometerPart[] _potParts;
    private readonly Wiper[] _safeWipers, _wipers;
    private bool _closed, _stateUnknown;

    /// <summary>Takes over the bus, and disposes it with the rig.</summary>
    public GuardedRig(CheckedRig rig, IBus bus, ILogger? log = null)
    {
        Index = rig.Index;
        (_bus, _log) = (bus, log ?? Serilog.Core.Logger.None);
        _drivers = new RigDrivers(Index);
        _sequencer = new ProbeSequencer(Index, _drivers);
        _potParts = [.. Index.Edges.Select(edge => Index.Part<PotentiometerPart>(edge.Pot))];
        _safeWipers = [.. _potParts.Select(part => part.CanOpen ? Wiper.Open : new Wiper(part.HighestCode))];
        _wipers = [.. _safeWipers];
        try
        {
            QueueEverything();
            bus.SetSafeState(_batch);
            MakeSafe();
        }
        catch
        {
            bus.Dispose();
            throw;
        }
    }

    public RigIndex Index { get; }

    public ClipCounter Clipping => _sequencer.Clipping;

    /// <summary>How often the outputs had to be restored, after a lost link or a chip's reset.</summary>
    public int Recoveries { get; private set; }

    /// <summary>Part of a checkpoint, so that a resumed run reads back where an unbroken one would.</summary>
    public int ProbesSinceReadBack { get; set; }

    /// <summary>The sources go to the mid-rail first, so that no edge switches under load.</summary>
    public void SetEdges(ReadOnlySpan<Wiper> wipers)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(wipers.Length, _wipers.Length, nameof(wipers));
        int lowest = Index.Description.Limits.LowestCode;
        for (int edge = 0; edge < wipers.Length; edge++)
        {
            if (wipers[edge].IsOpen ? !_potParts[edge].CanOpen : wipers[edge].Code < lowest || wipers[edge].Code > _potParts[edge].HighestCode)
            {
                throw new RigLimitException($"Edge {Index.Edges[edge].Name} cannot be set to {wipers[edge]}: its codes are {lowest} to {_potParts[edge].HighestCode}.");
            }
        }

        lock (_gate)
        {
            wipers.CopyTo(_wipers);
            Run(() =>
            {
                _sequencer.QueueRest(_batch);
                QueueEdges();
            });
        }
    }

    /// <summary>Opens the nudge switches and centres the DACs. The edges stay as they are.</summary>
    public void Rest()
    {
        lock (_gate)
        {
            Run(() => _sequencer.QueueRest(_batch));
        }
    }

    /// <summary>Takes all the measurements in one bus batch.</summary>
    public void Measure(IReadOnlyList<Probe> probes)
    {
        double limit = Index.Description.Limits.SourceVolts;
        foreach (Probe probe in probes)
        {
            for (int source = 0; source < probe.SourceVolts.Length; source++)
            {
                if (Math.Abs(probe.SourceVolts[source]) is var volts && !(volts <= limit))
                {
                    throw new RigLimitException($"The source of {Index.Nodes[Index.Sources[source].Node].Name} cannot be set to {probe.SourceVolts[source]} V: the limit is ±{limit} V.");
                }
            }
        }

        lock (_gate)
        {
            ProbesSinceReadBack += probes.Count;
            do
            {
                Run(() => _sequencer.Queue(_batch, probes));
                _sequencer.Collect(_batch, probes);
            }
            while (ProbesSinceReadBack >= ProbesBetweenReadBacks && !VerifyEdges());
        }
    }

    /// <summary>
    /// Reads the potentiometers back and rewrites any that is wrong, since a dip in its supply resets one alone.
    /// Chips that cannot be read, DACs among them, are simply written afresh.
    /// </summary>
    /// <returns>Whether all were right.</returns>
    public bool VerifyEdges()
    {
        lock (_gate)
        {
            ProbesSinceReadBack = 0;
            Wiper?[] found = ReadBack();
            int[] Wrong() => [.. Enumerable.Range(0, found.Length).Where(edge => found[edge] is Wiper wiper && wiper != _wipers[edge])];
            int[] wrong = Wrong();
            _drivers.ForgetSources();
            _drivers.ForgetEdges(wrong.Concat(Enumerable.Range(0, found.Length).Where(edge => found[edge] is null)));
            Run(QueueEdges);
            if (wrong.Length == 0)
            {
                return true;
            }

            found = ReadBack();
            if (Wrong() is [int stuck, ..])
            {
                throw new RigFaultException($"Edge {Index.Edges[stuck].Name} ({Index.Edges[stuck].Pot}) is set to {_wipers[stuck]} but reads back {found[stuck]}. Check that chip's power and select line.");
            }

            Recoveries++;
            _log.Warning("{Chips} had lost a setting, and was rewritten. If this recurs, check the supply and decoupling there.", Printable.List(wrong.Select(edge => Index.Edges[edge].Pot.Chip).Distinct()));
            return false;
        }
    }

    /// <summary>Nudge switches open, DACs at the mid-rail, edges open or as weak as they go. Everything is written afresh.</summary>
    public void MakeSafe()
    {
        lock (_gate)
        {
            _safeWipers.CopyTo(_wipers, 0);
            _stateUnknown = true;
            Run(() => { });
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            if (_closed)
            {
                return;
            }

            try
            {
                MakeSafe();
            }
            finally
            {
                _closed = true;
                _bus.Dispose();
            }
        }
    }

    private Wiper?[] ReadBack()
    {
        Func<Wiper>?[] readBacks = [];
        Run(() => readBacks = [.. Enumerable.Range(0, _wipers.Length).Select(edge => _drivers.QueueEdgeReadBack(_batch, edge))]);
        return [.. readBacks.Select(read => read?.Invoke())];
    }

    private void QueueEverything()
    {
        _drivers.Restart(_batch);
        _sequencer.QueueRest(_batch);
        QueueEdges();
    }

    private void QueueEdges()
    {
        for (int edge = 0; edge < _wipers.Length; edge++)
        {
            _drivers.SetEdge(_batch, edge, _wipers[edge]);
        }
    }

    private void Run(Action queue)
    {
        ObjectDisposedException.ThrowIf(_closed, this);
        for (int restarts = 0; !TryRun(queue); restarts++)
        {
            if (restarts == MostRestartsInARow)
            {
                throw new RigFaultException("The link restarts again and again. Check the USB cable, and that the rig does not overload the board's supply.");
            }
        }

        if (_batch.FindUnacknowledged() is int address)
        {
            _stateUnknown = true;
            ChipEntry chip = Index.Description.Chips.First(chip => chip.I2cAddress == address);
            throw new RigFaultException($"{chip.Name} ({chip.Part.Name}) does not answer at I²C address 0x{address:X2}. Check its power, its address pins, SDA and SCL.");
        }
    }

    private bool TryRun(Action queue)
    {
        _batch.Clear();
        if (_stateUnknown)
        {
            QueueEverything();
        }

        // The drivers now believe what they queue, which is only true once the batch has run.
        _stateUnknown = true;
        queue();
        try
        {
            if (!_batch.Operations.IsEmpty)
            {
                _bus.Execute(_batch);
            }

            _stateUnknown = false;
            return true;
        }
        catch (BusRestartedException restart)
        {
            Recoveries++;
            _log.Warning("{Reason} Restoring every output, and repeating the step.", restart.Message);
            return false;
        }
    }
}
