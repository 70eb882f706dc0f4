using Drn.Lab.Devices.Buses;

namespace Drn.Lab.Simulation;

/// <summary>Plays batches on a simulated bench's wires. Time passes on the bench's clock only.</summary>
internal sealed class SimulatedBus(SimulatedBench bench) : IBus
{
    public void Execute(BusBatch batch)
    {
        foreach (ref readonly BusOperation operation in batch.Operations)
        {
            switch (operation.Kind)
            {
                case OperationKind.Spi:
                    Spi(operation, batch.Request(operation.Request), batch.Reply(operation.Reply));
                    break;
                case OperationKind.I2c:
                    batch.Reply(operation.Reply).Clear();
                    break;
                case OperationKind.Pins:
                    bench.SetPins(operation.PinMask, operation.PinLevels);
                    break;
                case OperationKind.Delay:
                    bench.Analog.Nanoseconds += 1000L * operation.Microseconds;
                    break;
            }
        }
    }

    public void Dispose()
    {
    }

    private void Spi(in BusOperation operation, ReadOnlySpan<byte> request, Span<byte> reply)
    {
        var settings = new SpiSettings(operation.SpiMode, operation.ClockHertz);
        long byteNanoseconds = 8_000_000_000 / operation.ClockHertz;
        uint select = 1u << operation.Target;
        bench.SetPins(select, 0);
        for (int i = 0; i < request.Length; i++)
        {
            bench.Analog.Nanoseconds += byteNanoseconds;
            byte received = bench.Spi.Exchange(request[i], settings);
            if (!reply.IsEmpty)
            {
                reply[i] = received;
            }
        }

        bench.SetPins(select, select);
    }
}
