using Drn.Lab.Simulation.Chips;

namespace Drn.Lab.Simulation.Logic;

/// <summary>The I²C bus, a byte at a time. The first byte after a start is an address.</summary>
internal sealed class I2cWires
{
    private readonly Dictionary<int, (II2cChipModel Chip, Action Written)> _chips = [];
    private (II2cChipModel Chip, Action Written)? _addressed;
    private bool _awaitingAddress;

    /// <summary>Something holds SDA low.</summary>
    public bool IsStuck { get; set; }

    public void Attach(int address, II2cChipModel chip, Action written) => _chips[address] = (chip, written);

    public void Start() => (_awaitingAddress, _addressed) = (true, null);

    /// <returns>Whether a chip acknowledged.</returns>
    public bool Write(byte value)
    {
        if (_awaitingAddress)
        {
            _awaitingAddress = false;
            _addressed = _chips.TryGetValue(value >> 1, out var found) ? found : null;
            _addressed?.Chip.Start();
            return _addressed is not null;
        }

        bool acknowledged = _addressed?.Chip.Write(value) ?? false;
        _addressed?.Written();
        return acknowledged;
    }

    public byte Read() => _addressed?.Chip.Read() ?? 0xFF;
}
