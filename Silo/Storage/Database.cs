using System.Data.Common;
using Npgsql;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>A node's store.</summary>
/// <param name="Source">Its connections.</param>
/// <param name="IsShared">Whether it is PostgreSQL, which nodes share, or a lone node's SQLite.</param>
/// <param name="Name">What to call it in a message. It holds no password.</param>
internal sealed record Database(DbDataSource Source, bool IsShared, string Name) : IAsyncDisposable
{
    /// <summary>Npgsql's own default is 100, which is all that a default PostgreSQL has for the whole cluster.</summary>
    private const int Connections = 10;

    /// <summary>The name by which Orleans knows the kind of database.</summary>
    public string Invariant => IsShared ? "Npgsql" : "System.Data.SQLite";

    public static Database Sqlite(string folder) => new(new SqliteSource(folder), false, $"the database in {folder}");

    /// <param name="connection">Npgsql's keywords, or a postgres:// address.</param>
    /// <exception cref="InputException">It is neither. The message does not repeat it.</exception>
    public static Database Postgres(string connection)
    {
        try
        {
            var isUrl = Uri.TryCreate(connection, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql";
            var settings = isUrl ? FromUrl(url!) : new NpgsqlConnectionStringBuilder(connection);
            Default(settings, "Maximum Pool Size", Connections);
            Default(settings, "Application Name", "osched");

            // Npgsql otherwise tries Kerberos first, and prints an error where its library is missing.
            Default(settings, "GSS Encryption Mode", GssEncryptionMode.Disable);
            return new(NpgsqlDataSource.Create(settings), true, $"PostgreSQL at {settings.Host}:{settings.Port}");
        }
        catch (Exception error) when (error is ArgumentException or KeyNotFoundException or FormatException)
        {
            throw InputException.At(
                "--database",
                $"write it like \"Host=db;Database=osched;Username=osched;Password=…\" or postgres://osched:…@db/osched.");
        }
    }

    public ValueTask DisposeAsync() => Source.DisposeAsync();

    private static void Default(NpgsqlConnectionStringBuilder settings, string keyword, object value)
    {
        if (!settings.ShouldSerialize(keyword))
        {
            settings[keyword] = value;
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        string[] user = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
        };
        var query = System.Web.HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            settings[key] = key == "sslmode" ? query[key]!.Replace("-", "", StringComparison.Ordinal) : query[key];
        }

        return settings;
    }
}
