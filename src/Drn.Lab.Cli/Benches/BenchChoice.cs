namespace Drn.Lab.Cli.Benches;

/// <summary>Which bench to open: the simulated one, unless a port or a direct bus is named.</summary>
internal sealed record BenchChoice(SimulatedBoard Simulated, string? Port = null, DirectBusKind? DirectBus = null)
{
    public bool IsSimulated => Port is null && DirectBus is null;
}
