namespace Drn.Lab.Simulation.Chips;

/// <summary>Takes the first 16 bits of a select, and applies them when the select rises.</summary>
internal sealed class Mcp4922Model(DacPins pins, double referenceVolts) : ISpiChipModel
{
    private const double ShutDownOhms = 500e3;

    private int _word, _bytes;

    public void PowerOn()
    {
        pins(0, 0, ShutDownOhms);
        pins(1, 0, ShutDownOhms);
    }

    public void Select() => (_word, _bytes) = (0, 0);

    public byte Exchange(byte received)
    {
        if (_bytes++ < 2)
        {
            _word = (_word << 8) | received;
        }

        return ISpiChipModel.Silent;
    }

    public void Deselect()
    {
        if (_bytes >= 2)
        {
            double gain = (_word & 0x2000) != 0 ? 1 : 2;
            pins(_word >> 15, gain * referenceVolts * (_word & 0xFFF) / 4096, (_word & 0x1000) != 0 ? null : ShutDownOhms);
        }
    }
}
