using System.Globalization;

namespace Drn.Lab;

/// <summary>
/// Holds a culture until it is disposed. The layers below write numbers as the tool does, which has no culture, so the
/// library leaves the caller's on the way in and returns to it for the caller's own code.
/// </summary>
internal readonly struct CultureScope : IDisposable
{
    private readonly CultureInfo _before = CultureInfo.CurrentCulture;

    public CultureScope(CultureInfo culture) => CultureInfo.CurrentCulture = culture;

    public void Dispose() => CultureInfo.CurrentCulture = _before;
}
