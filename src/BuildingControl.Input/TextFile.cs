using System.Text;
using System.Text.Unicode;

namespace BuildingControl.Input;

/// <summary>The one place where users' files become text.</summary>
internal static class TextFile
{
    private const long BytesPerMegabyte = 1_000_000;
    private const int ChunkBytes = 1 << 16;
    private const int WesternCodePage = 1252;
    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\x1A';

    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;

    /// <summary>
    /// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and anything else as Latin-1 with Windows's
    /// additions.
    /// </summary>
    /// <exception cref="BadInputException">The file is missing, too large, or not text.</exception>
    public static string Read(string path, int maxMegabytes)
    {
        try
        {
            if (Directory.Exists(path))
                throw new BadInputException(path, "this is a folder. Name a file.");

            return Decode(ReadBytes(path, maxMegabytes), path);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException(path, "there is no such file. Check the path.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(path, $"the file cannot be read. {e.Message}");
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        if (IsWorkbookOrArchive(bytes))
        {
            throw new BadInputException(
                path,
                "this is a workbook or an archive. Unpack it, or save it as plain text or CSV."
            );
        }

        var text = FindEncoding(bytes).GetString(bytes).TrimStart(ByteOrderMark).TrimEnd('\0', DosEndOfFile);
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new BadInputException(
                path,
                "this is not a text file. Save it as plain text, in UTF-8 if you can choose."
            );
        }

        var hasLineFeeds = text.Contains('\n', StringComparison.Ordinal);
        return hasLineFeeds ? text : text.Replace('\r', '\n');
    }

    private static ReadOnlySpan<byte> ReadBytes(string path, int maxMegabytes)
    {
        using var file = File.OpenRead(path);
        var maxBytes = maxMegabytes * BytesPerMegabyte;
        if (file.CanSeek && file.Length > maxBytes)
            throw TooLarge(path, maxMegabytes);

        // Pipes and devices have no length to go by.
        using var bytes = new MemoryStream(capacity: file.CanSeek ? (int)file.Length : 0);
        var chunk = new byte[ChunkBytes];
        var count = file.Read(chunk);
        while (count > 0)
        {
            if (bytes.Length + count > maxBytes)
                throw TooLarge(path, maxMegabytes);

            bytes.Write(chunk, 0, count);
            count = file.Read(chunk);
        }

        return bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
    }

    private static BadInputException TooLarge(string path, int maxMegabytes) =>
        new(path, $"the file is larger than the limit of {maxMegabytes} MB. Cut it down to what is needed.");

    private static bool IsWorkbookOrArchive(ReadOnlySpan<byte> bytes)
    {
        var isZip = bytes.StartsWith("PK\x03\x04"u8);
        var isGzip = bytes is [0x1F, 0x8B, ..];
        var isBinaryOfficeFile = bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];
        return isZip || isGzip || isBinaryOfficeFile;
    }

    /// <summary>Without a byte-order mark, UTF-16 shows in the zero byte beside each Latin letter.</summary>
    private static Encoding FindEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Western,
        };
}
