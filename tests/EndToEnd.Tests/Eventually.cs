using System.Data.Common;

namespace OrleansSched.Tests;

/// <summary>Waits for what happens in the background. The limit only keeps a broken test from hanging.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(4);

    public static async Task Holds(Func<Task<bool>> condition)
    {
        using var limit = new CancellationTokenSource(Limit);
        while (!await condition())
        {
            await Task.Delay(50, limit.Token);
        }
    }

    /// <summary>The first column of a query's rows.</summary>
    public static async Task<List<object>> Column(this DbDataSource database, string sql)
    {
        await using var connection = await database.OpenConnectionAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        await using var reader = await command.ExecuteReaderAsync();
        return [.. reader.Cast<DbDataRecord>().Select(row => row[0])];
    }

    /// <summary>How many rows of state there are of some kinds.</summary>
    public static async Task<int> Rows(this DbDataSource database, params string[] kinds) =>
        (await database.Column("SELECT kind FROM osched_state")).Count(kinds.Contains);
}
