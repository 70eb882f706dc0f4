using Drn.Lab.Devices.Chips.Adcs;
using Drn.Lab.Devices.Chips.Dacs;
using Drn.Lab.Devices.Chips.Potentiometers;

namespace Drn.Lab.Devices.Chips;

/// <summary>Every chip that a rig file may name.</summary>
internal static class PartCatalog
{
    public static SwitchPart Switch4066 { get; } = new("74HC4066", Channels: 4, OnOhms: 100, MaxAmps: 0.025);

    public static DecoderPart Decoder138 { get; } = new("74HC138", AddressLines: 3);

    public static ShiftRegisterPart Register595 { get; } = new("74HC595", MaxClockHertz: 20_000_000);

    public static IReadOnlyList<Part> All { get; } = [Mcp4251.Facts, Mcp4922.Facts, Mcp3208.Facts, Switch4066, Decoder138, Register595];
}
