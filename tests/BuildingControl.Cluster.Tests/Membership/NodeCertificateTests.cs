using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using BuildingControl.Cluster.Membership;

namespace BuildingControl.Cluster.Tests.Membership;

public class NodeCertificateTests
{
    [Fact]
    public async Task A_node_speaks_only_to_those_who_have_the_certificate_in_its_database()
    {
        await using var test = await TestServer.StartAsync();
        var address = (string)(await test.ExecuteAsync("SELECT min(address) FROM members"))!;
        var node = SiloAddress.FromParsableString(address).Endpoint;
        var own = (byte[])(await test.ExecuteAsync("SELECT pkcs12 FROM node_certificate"))!;

        Assert.True(await IsGreetedAsync(node, own));
        Assert.False(await IsGreetedAsync(node, NodeCertificate.Make()));
        Assert.False(await IsGreetedAsync(node, pkcs12: null));
    }

    /// <summary>A node that accepts a connection first says who it is.</summary>
    private static async Task<bool> IsGreetedAsync(IPEndPoint node, byte[]? pkcs12)
    {
        using var certificate = pkcs12 is null ? null : X509CertificateLoader.LoadPkcs12(pkcs12, password: null);
        using var client = new TcpClient();
        await client.ConnectAsync(node);
        await using var tls = new SslStream(client.GetStream());
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = NodeCertificate.HostName,
            ClientCertificates = certificate is null ? null : [certificate],
            RemoteCertificateValidationCallback = (_, other, _, _) =>
                other?.Subject == $"CN={NodeCertificate.HostName}",
        };
        try
        {
            await tls.AuthenticateAsClientAsync(options);
            return await tls.ReadAsync(new byte[1]) == 1;
        }
        catch (Exception e) when (e is IOException or AuthenticationException)
        {
            return false;
        }
    }
}
