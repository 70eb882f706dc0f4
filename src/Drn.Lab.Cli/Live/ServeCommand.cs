using Drn.Lab.Cli.Hosting;

namespace Drn.Lab.Cli.Live;

internal sealed class ServeCommand : ToolCommand
{
    private readonly ServeFlags _page;

    public ServeCommand()
        : base("serve", "Show this home's runs on a live page, until Ctrl-C") => _page = new ServeFlags(this);

    public override ExitCode Run(Session session)
    {
        using LiveServer server = _page.Start(session);
        session.Host.Interrupts.Protect(() => { });
        session.Report(new { server.Url }, () => []);
        session.Host.Out.Flush();
        session.Cancellation.WaitHandle.WaitOne();
        return ExitCode.Interrupted;
    }
}
