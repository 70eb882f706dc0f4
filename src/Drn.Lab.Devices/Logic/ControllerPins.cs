using Drn.Lab.Devices.Buses;

namespace Drn.Lab.Devices.Logic;

internal sealed class ControllerPins : OutputLatch
{
    /// <summary>The pins that a rig may use, numbered as on an Arduino: D2–D10 and A0–A3. Other controllers map them to their own.</summary>
    public static IReadOnlyList<int> Spare { get; } = [2, 3, 4, 5, 6, 7, 8, 9, 10, 14, 15, 16, 17];

    protected override void Write(BusBatch batch, uint changed, uint levels) => batch.Pins(changed, levels);
}
