namespace Drn.Lab.Simulation.Logic;

/// <summary>One logic wire, and the inputs that listen to it.</summary>
internal sealed class LogicNet(bool pulledHigh)
{
    private Action[] _listeners = [];

    public bool PulledHigh { get; } = pulledHigh;

    public bool High { get; private set; } = pulledHigh;

    /// <param name="bits">Lowest first.</param>
    public static int ValueOf(LogicNet[] bits)
    {
        int value = 0;
        for (int bit = 0; bit < bits.Length; bit++)
        {
            value |= bits[bit].High ? 1 << bit : 0;
        }

        return value;
    }

    public void Listen(Action changed) => _listeners = [.. _listeners, changed];

    public void Drive(bool high)
    {
        if (High != high)
        {
            High = high;
            foreach (Action listener in _listeners)
            {
                listener();
            }
        }
    }
}
