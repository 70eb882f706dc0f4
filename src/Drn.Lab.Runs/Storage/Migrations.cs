namespace Drn.Lab.Runs.Storage;

/// <summary>Step N takes the store from version N − 1 to N. A released step is never edited.</summary>
internal static class Migrations
{
    public static IReadOnlyList<string> Steps { get; } =
    [
        """
        CREATE TABLE runs (
            id TEXT PRIMARY KEY,
            started TEXT NOT NULL,
            tool_version TEXT NOT NULL,
            setup TEXT NOT NULL,
            rig TEXT NOT NULL,
            status TEXT NOT NULL,
            conductances TEXT,
            result TEXT,
            error TEXT
        );
        CREATE TABLE epochs (
            run TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
            epoch INTEGER NOT NULL,
            loss REAL NOT NULL,
            train_score REAL NOT NULL,
            test_score REAL,
            PRIMARY KEY (run, epoch)
        ) WITHOUT ROWID;
        """,
    ];
}
