namespace Drn.Lab.Devices.Link;

/// <param name="ReplyTimeout">How late a reply may be before its request is sent again.</param>
/// <param name="GreetingTimeout">Must outlast the bootloader, which runs whenever the port is opened.</param>
/// <param name="Watchdog">The silence after which the board makes the rig safe.</param>
internal sealed record LinkOptions(TimeSpan ReplyTimeout, int Retries, TimeSpan GreetingTimeout, TimeSpan ReconnectTimeout, TimeSpan Watchdog);
