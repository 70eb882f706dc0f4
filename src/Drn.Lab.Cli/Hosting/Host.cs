using System.Collections;
using Drn.Lab.Devices.Buses;

namespace Drn.Lab.Cli.Hosting;

/// <summary>What the process gives a command. Tests supply their own.</summary>
internal sealed record Host(TextWriter Out, TextWriter Error, IDictionary Variables, TimeProvider Clock, Interrupts Interrupts)
{
    public bool ErrorIsTerminal { get; init; }

    /// <summary>Lets a test watch or disturb the traffic to the rig.</summary>
    public Func<IBus, IBus> WrapBus { get; init; } = bus => bus;

    public string? Variable(string name) => Variables[name] is string { Length: > 0 } value ? value : null;
}
