using Drn.Lab.Devices.Buses;

namespace Drn.Lab.Devices.Logic;

/// <summary>Up to 32 logic outputs that hold their levels. Levels that are already right are not written again.</summary>
internal abstract class OutputLatch
{
    private uint _known;
    private uint _levels;

    public void Drive(BusBatch batch, uint mask, uint levels)
    {
        uint stale = mask & (~_known | (_levels ^ levels));
        if (stale != 0)
        {
            _levels = (_levels & ~mask) | (levels & mask);
            _known |= mask;
            Write(batch, stale, _levels);
        }
    }

    public void Forget() => (_known, _levels) = (0, 0);

    protected abstract void Write(BusBatch batch, uint changed, uint levels);
}
