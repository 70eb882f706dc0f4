namespace Drn.Lab.Tests.Runs;

public sealed class RunStoreTests : IDisposable
{
    private readonly Home _home = new();

    public void Dispose() => _home.Dispose();

    [Fact]
    public void A_version_1_store_opens_whole()
    {
        Directory.CreateDirectory(_home.PathOf("runs"));
        File.Copy(Repository.Fixture("runs-v1.db"), _home.PathOf("runs/runs.db"));
        Assert.Equal(1, _home.Run("predict latest --data xor --json").Exited(0).Number("accuracy"));
    }
}
