using System.Data.Common;
using System.Diagnostics;
using System.Globalization;

namespace OrleansSched.Silo;

/// <summary>
/// Creates and migrates a database. Migration N is the script postgres-N.sql or sqlite-N.sql. A released script never changes.
/// </summary>
internal static class Schema
{
    public const int Version = 1;

    /// <param name="database">The database.</param>
    /// <param name="patience">For how long to try one that may be just starting.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <exception cref="IOException">The database cannot be used, or a later release has written it.</exception>
    public static async Task Prepare(Database database, TimeSpan patience, CancellationToken cancellationToken)
    {
        for (var began = Stopwatch.GetTimestamp(); ;)
        {
            try
            {
                await Migrate(database, cancellationToken);
                return;
            }
            catch (DbException error) when (error.IsTransient && Stopwatch.GetElapsedTime(began) < patience)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellationToken);
            }
            catch (Exception error) when (error is DbException or System.Net.Sockets.SocketException)
            {
                // Npgsql's own message says only which step failed.
                var cause = error.InnerException is null ? "" : $" ({error.GetBaseException().Message})";
                throw new IOException($"cannot use {database.Name}: {error.Message}{cause}", error);
            }
        }
    }

    private static async Task Migrate(Database database, CancellationToken cancellationToken)
    {
        await using var connection = await database.Source.OpenConnectionAsync(cancellationToken);
        DbTransaction? transaction = null;
        if (!database.IsShared)
        {
            // Only a new file can be told to shrink after a deletion, and only before it has a log.
            await Run("PRAGMA auto_vacuum = FULL");
            await Run("PRAGMA journal_mode = WAL");
        }

        transaction = await connection.BeginTransactionAsync(cancellationToken);
        await using (transaction)
        {
            if (database.IsShared)
            {
                // Nodes that start together take turns, and all but the first find the work done.
                await Run("SELECT pg_advisory_xact_lock(hashtext('osched schema'))");
            }

            await Run("CREATE TABLE IF NOT EXISTS osched_schema (version integer PRIMARY KEY)");
            var found =
                Convert.ToInt32(await Run("SELECT coalesce(max(version), 0) FROM osched_schema"), CultureInfo.InvariantCulture);
            if (found > Version)
            {
                throw new IOException(
                    $"{database.Name} has schema {found}, and this release knows {Version}. Use a later release.");
            }

            for (var next = found + 1; next <= Version; next++)
            {
                await Run(await Script($"{(database.IsShared ? "postgres" : "sqlite")}-{next}.sql"));
                await Run($"INSERT INTO osched_schema VALUES ({next})");
            }

            await transaction.CommitAsync(cancellationToken);
        }

        async Task<object?> Run(string sql)
        {
            await using var command = connection.CreateCommand();
            command.CommandText = sql;
            command.Transaction = transaction;
            return await command.ExecuteScalarAsync(cancellationToken);
        }
    }

    private static async Task<string> Script(string name)
    {
        using var reader = new StreamReader(typeof(Schema).Assembly.GetManifestResourceStream(name)!);
        return await reader.ReadToEndAsync();
    }
}
