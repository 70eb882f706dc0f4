using Drn.Lab.Common;

namespace Drn.Lab.Runs.Storage;

/// <summary>Held by the process that works on a run. The system drops it when that process dies, which is how a dead run is told from a live one.</summary>
internal static class RunLock
{
    /// <returns>Null if another process has it.</returns>
    public static FileStream? TryTake(string path)
    {
        // Someone who is only looking holds it for a moment.
        for (int attempt = 0; attempt < 5; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException) when (File.Exists(path))
            {
                Thread.Sleep(10);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new InputException(path, $"the file cannot be written ({error.Message})", Database.Cure);
            }
        }

        return null;
    }

    public static bool IsHeld(string path)
    {
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is not FileNotFoundException;
        }
    }
}
