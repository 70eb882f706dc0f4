namespace Drn.Lab.Simulation.Logic;

/// <summary>A 74HC138. It follows its address at once, so an address that moves while it is enabled selects other chips in passing.</summary>
internal sealed class DecoderModel(LogicNet enable, LogicNet[] address, LogicNet[] outputs)
{
    private LogicNet? _low;

    public void Connect()
    {
        enable.Listen(Update);
        Array.ForEach(address, line => line.Listen(Update));
    }

    private void Update()
    {
        LogicNet? low = null;
        if (!enable.High)
        {
            int index = 0;
            for (int bit = 0; bit < address.Length; bit++)
            {
                index |= address[bit].High ? 1 << bit : 0;
            }

            low = outputs[index];
        }

        if (low != _low)
        {
            _low?.Drive(true);
            _low = low;
            low?.Drive(false);
        }
    }
}
