namespace Drn.Lab.Devices.Buses;

/// <summary>The link was lost and is back. The chips may be in any state, so everything must be written again.</summary>
internal sealed class BusRestartedException(string reason) : Exception(reason);
