using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BuildingControl.Input;
using BuildingControl.Server.Settings;

namespace BuildingControl.Server.Hosting;

/// <summary>Reads the TLS certificate that the settings name.</summary>
internal static class ServerCertificate
{
    /// <summary>Null if the settings name none.</summary>
    /// <exception cref="BadInputException">It cannot be read.</exception>
    public static X509Certificate2? Load(ServerOptions options)
    {
        if (options.TlsCertificate is not { } path)
            return null;

        try
        {
            return options.TlsKey is null
                ? X509CertificateLoader.LoadPkcs12FromFile(path, options.TlsPassword)
                : LoadPemPair(path, options.TlsKey, options.TlsPassword);
        }
        catch (Exception e)
            when (e is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                path,
                $"the certificate cannot be loaded. {e.Message} "
                    + "Give a .pfx file with TlsPassword, or a PEM file with TlsKey."
            );
        }
    }

    private static X509Certificate2 LoadPemPair(string certificatePath, string keyPath, string? password)
    {
        using var pair = password is null
            ? X509Certificate2.CreateFromPemFile(certificatePath, keyPath)
            : X509Certificate2.CreateFromEncryptedPemFile(certificatePath, password, keyPath);

        // Windows cannot serve TLS with a key that exists only in memory, so the pair takes a detour through PKCS #12.
        return X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), password: null);
    }
}
