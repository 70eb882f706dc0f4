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
        LogicNet? low = enable.High ? null : outputs[LogicNet.ValueOf(address)];
        if (low != _low)
        {
            _low?.Drive(true);
            _low = low;
            low?.Drive(false);
        }
    }
}
