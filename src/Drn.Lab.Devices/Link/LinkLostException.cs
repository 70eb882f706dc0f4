using Drn.Lab.Common;

namespace Drn.Lab.Devices.Link;

/// <summary>The session with the board has ended, and a new one may be possible.</summary>
internal sealed class LinkLostException(string reason, Exception? cause = null) : RigFaultException(reason, cause);
