using Drn.Lab.Devices.Buses;

namespace Drn.Lab.Devices.Logic;

internal sealed class ControllerPins : OutputLatch
{
    protected override void Write(BusBatch batch, uint changed, uint levels) => batch.Pins(changed, levels);
}
