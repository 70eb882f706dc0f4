using Drn.Lab.Common;
using Drn.Lab.Devices.Buses;
using Drn.Lab.Devices.Chips;
using Drn.Lab.Rigs.Checking;
using Drn.Lab.Rigs.Description;

namespace Drn.Lab.Rigs.Control;

/// <summary>
/// The one path to a rig's chips. It refuses whatever is outside the rig's limits, and those limits were checked
/// against every rating. It starts in the safe state and returns to it when disposed, from any thread.
/// </summary>
internal sealed class GuardedRig : IDisposable
{
    private readonly Lock _gate = new();
    private readonly IBus _bus;
    private readonly RigDrivers _drivers;
    private readonly ProbeSequencer _sequencer;
    private readonly BusBatch _batch = new();
    private readonly PotentiometerPart[] _potParts;
    private readonly Wiper[] _wipers;
    private bool _closed;

    /// <summary>Takes over the bus, and disposes it with the rig.</summary>
    public GuardedRig(CheckedRig rig, IBus bus)
    {
        Index = rig.Index;
        _bus = bus;
        _drivers = new RigDrivers(Index);
        _sequencer = new ProbeSequencer(Index, _drivers);
        _potParts = [.. Index.Edges.Select(edge => Index.Part<PotentiometerPart>(edge.Pot))];
        _wipers = new Wiper[_potParts.Length];
        try
        {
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
            Run(QueueEdges);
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
            Run(() => _sequencer.Queue(_batch, probes));
            _sequencer.Collect(_batch, probes);
        }
    }

    /// <summary>Reads back every potentiometer that can be read, and fails on one that does not hold what was written.</summary>
    public void VerifyEdges()
    {
        lock (_gate)
        {
            Func<Wiper>?[] readBacks = [];
            Run(() => readBacks = [.. Enumerable.Range(0, _wipers.Length).Select(edge => _drivers.QueueEdgeReadBack(_batch, edge))]);
            for (int edge = 0; edge < _wipers.Length; edge++)
            {
                if (readBacks[edge]?.Invoke() is Wiper found && found != _wipers[edge])
                {
                    throw new RigFaultException($"Edge {Index.Edges[edge].Name} ({Index.Edges[edge].Pot}) was set to {_wipers[edge]} but reads back {found}. Check that chip's power and select line.");
                }
            }
        }
    }

    /// <summary>Nudge switches open, DACs at the mid-rail, edges open or as weak as they go. Everything is written afresh.</summary>
    public void MakeSafe()
    {
        lock (_gate)
        {
            for (int edge = 0; edge < _wipers.Length; edge++)
            {
                _wipers[edge] = _potParts[edge].CanOpen ? Wiper.Open : new Wiper(_potParts[edge].HighestCode);
            }

            Run(() =>
            {
                _drivers.Restart(_batch);
                _sequencer.QueueSourcesAtMidRail(_batch);
                QueueEdges();
            });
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
        _batch.Clear();
        queue();
        _bus.Execute(_batch);
    }
}
