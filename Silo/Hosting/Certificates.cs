using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Orleans.Connections.Security;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>Reads PEM files laid out as Kubernetes mounts a TLS secret: tls.crt, tls.key and ca.crt.</summary>
internal static class Certificates
{
    /// <summary>The certificate with its key, and then the rest of its chain.</summary>
    /// <exception cref="InputException">A file is missing or faulty.</exception>
    public static X509Certificate2Collection Load(string folder, string option) => Reading(option, () =>
    {
        var file = Path.Combine(folder, "tls.crt");
        using var read = X509Certificate2.CreateFromPemFile(file, Path.Combine(folder, "tls.key"));
        var chain = All(file);

        // Windows cannot use a key that was read from PEM for TLS, until it has been through PKCS #12.
        chain[0] = X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null);
        return chain;
    });

    public static ListenOptions Serve(ListenOptions listen, X509Certificate2Collection chain) =>
        listen.UseHttps(https =>
        {
            https.ServerCertificate = chain[0];
            https.ServerCertificateChain = chain;
        });

    /// <summary>
    /// Both ends of every Orleans connection must show a certificate of the folder's authority. Names are not compared: pods
    /// have none that lasts.
    /// </summary>
    public static void SecureSilos(ISiloBuilder silo, string folder)
    {
        const string Option = "--silo-tls";
        var own = Load(folder, Option);
        var authorities = Reading(Option, () => All(Path.Combine(folder, "ca.crt")));
        if (!IsTrusted(own[0]))
        {
            throw InputException.At(Option, $"tls.crt has expired, or is not signed by an authority in ca.crt.");
        }

        silo.UseTls(own[0], tls =>
        {
            tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
            tls.RemoteCertificateValidation = (certificate, _, _) => IsTrusted(certificate);
            tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = SiloBasics.ServiceId;
        });

        bool IsTrusted(X509Certificate2 certificate)
        {
            using var chain = new X509Chain();
            var policy = chain.ChainPolicy;
            policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            policy.RevocationMode = X509RevocationMode.NoCheck;
            policy.DisableCertificateDownloads = true;
            policy.CustomTrustStore.AddRange(authorities);
            policy.ExtraStore.AddRange(own);
            return chain.Build(certificate);
        }
    }

    private static X509Certificate2Collection All(string file)
    {
        var all = new X509Certificate2Collection();
        all.ImportFromPemFile(file);
        return all;
    }

    private static T Reading<T>(string option, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (
            error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw InputException.At(
                option, $"{error.Message} The folder holds tls.crt and tls.key, and for silos ca.crt, in PEM.");
        }
    }
}
