using System.Data.Common;
using Npgsql;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>A node's store.</summary>
/// <param name="Source">Its connections.</param>
/// <param name="Pulse">
/// The connections for membership and readiness. A heartbeat that queued behind checkpoints would make a silo look dead.
/// </param>
/// <param name="Name">What to call it in a message. It holds no password.</param>
internal sealed record Database(DbDataSource Source, DbDataSource Pulse, string Name) : IAsyncDisposable
{
    private const int PulseConnections = 2;

    /// <summary>Whether it is PostgreSQL, which nodes share, or a lone node's SQLite.</summary>
    public bool IsShared => Source is NpgsqlDataSource;

    /// <summary>The name by which Orleans knows the kind of database.</summary>
    public string Invariant => IsShared ? "Npgsql" : "System.Data.SQLite";

    public static Database Sqlite(string folder)
    {
        var source = new SqliteSource(folder);
        return new(source, source, $"the database in {folder}");
    }

    /// <param name="connection">Npgsql's keywords, or a postgres:// address.</param>
    /// <exception cref="InputException">It is neither. The message does not repeat it.</exception>
    public static Database Postgres(string connection)
    {
        var settings = PostgresSettings.Read(connection, Environment.GetEnvironmentVariable);
        var pulse = new NpgsqlConnectionStringBuilder(settings.ConnectionString)
        {
            MinPoolSize = 0,
            MaxPoolSize = PulseConnections,
        };
        var hosts = settings.Host!.AsSpan().ContainsAny(":,") ? settings.Host : $"{settings.Host}:{settings.Port}";
        try
        {
            return new(NpgsqlDataSource.Create(settings), NpgsqlDataSource.Create(pulse), $"PostgreSQL at {hosts}");
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException or FormatException)
        {
            throw InputException.At("--database", $"{error.Message}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Source.DisposeAsync();
        await (IsShared ? Pulse.DisposeAsync() : ValueTask.CompletedTask);
    }
}
