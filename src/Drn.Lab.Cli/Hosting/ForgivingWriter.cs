using System.Text;

namespace Drn.Lab.Cli.Hosting;

/// <summary>A standard stream that never throws, so that a closed terminal or a full disk cannot end a run in mid-step.</summary>
internal sealed class ForgivingWriter(TextWriter stream) : TextWriter
{
    public override Encoding Encoding => stream.Encoding;

    /// <summary>Why some text was lost; null if none was.</summary>
    public string? Failure { get; private set; }

    public override void Write(char value) => Try(() => stream.Write(value));

    public override void Write(char[] buffer, int index, int count) => Try(() => stream.Write(buffer, index, count));

    public override void Write(string? value) => Try(() => stream.Write(value));

    public override void WriteLine(string? value) => Try(() => stream.WriteLine(value));

    public override void Flush() => Try(stream.Flush);

    private void Try(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Failure ??= error.GetBaseException().Message;
        }
    }
}
