using Drn.Lab.Devices.Chips;
using Drn.Lab.Devices.Chips.Potentiometers;

namespace Drn.Lab.Tests.Devices;

/// <summary>DS22060B, section 7 and register 4-2.</summary>
public class Mcp4251Tests : DriverTest
{
    private readonly Potentiometer _pot = Mcp4251.Facts.CreateDriver(Spi);

    [Fact]
    public void A_code_is_written_before_its_terminals_connect()
    {
        _pot.Set(Batch, 0, new Wiper(128));
        AssertSent("00 80", "40 8F");
        _pot.Set(Batch, 1, new Wiper(256));
        AssertSent("11 00", "40 FF");
    }

    [Fact]
    public void Opening_keeps_the_hardware_bit_and_the_other_channel()
    {
        _pot.Set(Batch, 0, new Wiper(9));
        _pot.Set(Batch, 1, new Wiper(9));
        Batch.Clear();
        _pot.Set(Batch, 0, Wiper.Open);
        AssertSent("40 F8");
    }

    [Fact]
    public void Only_changes_are_written_until_the_driver_forgets()
    {
        _pot.Set(Batch, 0, new Wiper(200));
        Batch.Clear();
        _pot.Set(Batch, 0, new Wiper(200));
        _pot.Set(Batch, 1, Wiper.Open);
        AssertSent();
        _pot.Set(Batch, 0, new Wiper(201));
        AssertSent("00 C9");
        _pot.Forget();
        _pot.Set(Batch, 0, new Wiper(201));
        AssertSent("00 C9", "40 8F");
    }

    [Theory]
    [InlineData("FE 80", "FF FF", 128)]
    [InlineData("FF 00", "FE F8", 256)]
    [InlineData("FE 80", "FE 8F", -1)]
    public void Read_back_gives_the_code_or_open(string wiper, string terminals, int expected)
    {
        Func<Wiper> read = _pot.QueueReadBack(Batch, 1);
        Batch.Answer(wiper, terminals);
        Assert.Equal(new Wiper(expected), read());
        AssertSent("1C 00", "4C 00");
    }

    [Theory]
    [InlineData("FF FF")]
    [InlineData("00 00")]
    [InlineData("FC 00")]
    public void A_stuck_line_or_a_command_error_is_a_fault_of_that_chip(string reply)
    {
        Func<Wiper> read = _pot.QueueReadBack(Batch, 0);
        Batch.Answer(reply, reply);
        Assert.Contains("chip7", Assert.Throws<ChipFaultException>(() => read()).Message);
    }
}
