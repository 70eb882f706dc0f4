namespace Drn.Lab.Common;

/// <summary>The rig, or the link to it, does not behave as it must.</summary>
internal class RigFaultException(string message, Exception? cause = null) : Exception(message, cause);
