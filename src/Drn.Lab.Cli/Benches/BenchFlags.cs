using System.CommandLine;
using Drn.Lab.Cli.Hosting;
using Drn.Lab.Common;

namespace Drn.Lab.Cli.Benches;

internal enum DirectBusKind
{
    Linux,
    Ft232H,
}

/// <summary>The flags of every command that drives a rig.</summary>
internal sealed class BenchFlags
{
    public BenchFlags(Command command, string defaultRig, string defaultBoard = "0")
    {
        command.Add(Rig = RigOption(defaultRig));
        command.Add(Port = Flag.Text("--port", "PORT", "Drive hardware through the firmware on this serial port [default: the simulated bench]"));
        command.Add(Bus = Flag.Choice("--bus", "Drive hardware through this computer's own buses, with no watchdog", ("linux", DirectBusKind.Linux), ("ft232h", DirectBusKind.Ft232H)));
        Simulation = new SimulationFlags(command, defaultBoard);
    }

    public Option<string> Rig { get; }

    public Option<string> Port { get; }

    public Option<DirectBusKind?> Bus { get; }

    public SimulationFlags Simulation { get; }

    public static Option<string> RigOption(string defaultRig) => Flag.Text("--rig", "NAME|FILE", $"A built-in rig or a rig file [default: {defaultRig}]");

    public bool NamesHardware(Session session) => (session.Get(Port), session.Get(Bus)) switch
    {
        (not null, not null) => throw new InputException("--port, --bus", "these name two different benches.", "Give one."),
        (null, null) => false,
        _ => true,
    };
}
