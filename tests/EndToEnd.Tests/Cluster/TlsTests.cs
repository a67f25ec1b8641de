using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using OrleansSched.Client;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Silo;

namespace OrleansSched.Tests;

[Collection(typeof(ClusterFixture))]
public sealed class TlsTests(ClusterFixture cluster)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Silos_and_an_Orleans_client_meet_over_TLS_and_a_stranger_stays_out()
    {
        using Scratch ours = Issue(), theirs = Issue();
        var database = await cluster.NewDatabase();
        var options = new ServerOptions
        {
            Urls = "https://127.0.0.1:0",
            Database = database,
            SiloTls = ours.Folder,
            Https = ours.Folder,
        };
        await using var first = await ServerNode.StartAsync(options, Token);
        await using var second = await ServerNode.StartAsync(options, Token);

        using var member = Application(database, ours);
        await member.StartAsync(Token);
        var scheduler = member.Services.GetRequiredService<IScheduler>();
        var id = await scheduler.SubmitAsync(ClusterFixture.Shop, new SolveOptions { Evaluations = 500_000, Islands = 4 }, Token);
        var last = await scheduler.WatchAsync(id, Token).LastAsync(Token);
        Assert.Equal(2, last.Islands.DistinctBy(island => island.Silo).Count());
        await member.StopAsync(Token);

        using var stranger = Application(database, theirs);
        await Assert.ThrowsAnyAsync<OrleansException>(() => stranger.StartAsync(Token));

        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.ImportFromPemFile(ours["ca.crt"]);
        using var https = new HttpScheduler(
            second.Address, null, new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } });
        Assert.Empty(ResultCheck.Faults(ClusterFixture.Shop, (await https.GetResultAsync(id, Token))!));
    }

    /// <summary>A program inside the cluster. It trusts any silo, so a refusal is the silo's.</summary>
    private static IHost Application(string database, Scratch certificate)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddOrleansScheduler().AddSingleton<IClientConnectionRetryFilter, NoRetry>()
            .AddOrleansClient(client => client
            .Configure<ClusterOptions>(names => names.ClusterId = names.ServiceId = "osched")
            .UseAdoNetClustering(table => (table.Invariant, table.ConnectionString) = ("Npgsql", database))
            .UseTls(Certificates.Load(certificate.Folder, "test")[0], tls =>
            {
                tls.AllowAnyRemoteCertificate();
                tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "osched";
            }));
        return builder.Build();
    }

    /// <summary>A new authority, and a certificate of it for loopback.</summary>
    private static Scratch Issue()
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var request = new CertificateRequest("CN=test authority", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = request.CreateSelfSigned(from, to);

        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request = new CertificateRequest("CN=osched", key, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { names.Build() },
        };
        using var certificate = request.Create(authority, from, to, [1]);

        var folder = new Scratch();
        File.WriteAllText(folder["ca.crt"], authority.ExportCertificatePem());
        File.WriteAllText(folder["tls.crt"], certificate.ExportCertificatePem());
        File.WriteAllText(folder["tls.key"], key.ExportPkcs8PrivateKeyPem());
        return folder;
    }

    private sealed class NoRetry : IClientConnectionRetryFilter
    {
        public Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken) =>
            Task.FromResult(false);
    }
}
