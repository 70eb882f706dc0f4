namespace Drn.Lab.Devices.Link;

/// <summary>One frame's worth of work for the board.</summary>
internal sealed class Request(byte code, params byte[] payload)
{
    public byte Code => code;

    public byte[] Payload => payload;

    public int ReplyLength { get; init; }

    /// <summary>About how long the board needs to run it.</summary>
    public TimeSpan Duration { get; init; }

    /// <summary>The board cannot listen while it runs this, so nothing else may be on its way.</summary>
    public bool RunsAlone { get; init; }
}
