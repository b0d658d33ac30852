using System.Text;
using System.Text.Unicode;

namespace BuildingControl.Input;

/// <summary>The one place where users' files become text.</summary>
internal static class TextFile
{
    /// <summary>Zeros and DOS's end-of-file mark, which some loggers leave at the end.</summary>
    public const string Padding = "\0\x1A";

    public const long BytesPerMegabyte = 1_000_000;
    private const int ChunkBytes = 1 << 16;
    private const int WesternCodePage = 1252;
    private const char ByteOrderMark = '\uFEFF';
    private const int StartBytes = 4;

    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;

    /// <summary>
    /// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and anything else as Latin-1 with Windows's
    /// additions.
    /// </summary>
    /// <exception cref="BadInputException">The file is missing, too large, or not text.</exception>
    public static string Read(string path, int maxMegabytes) =>
        Guard(path, () => Decode(ReadBytes(path, maxMegabytes), path));

    /// <summary>Gives a way to read the file's bytes more than once. A pipe is kept in memory for that.</summary>
    /// <exception cref="BadInputException">The file is missing or too large.</exception>
    public static Func<Stream> OpenBytes(string path, int maxMegabytes) => Guard<Func<Stream>>(path, () =>
        {
            using var file = OpenRead(path, maxMegabytes);
            if (file.CanSeek && file.Length > 0)
                return () => Guard(path, () => OpenRead(path, maxMegabytes));

            var bytes = ReadToEnd(file, path, maxMegabytes).ToArray();
            return () => new MemoryStream(bytes, writable: false);
        });

    /// <summary>The same text as <see cref="Read"/> gives, as a stream. It may end in <see cref="Padding"/>.</summary>
    /// <exception cref="BadInputException">The bytes are not text.</exception>
    public static TextSource ToSource(Func<Stream> open, string path)
    {
        var start = StartOf(open);
        RefuseArchive(start, path);
        try
        {
            return Survey(open, MarkedEncoding(start) ?? StrictUtf8, path);
        }
        catch (DecoderFallbackException)
        {
            return Survey(open, Western, path);
        }
    }

    /// <summary>The first bytes, which tell a file's kind.</summary>
    public static byte[] StartOf(Func<Stream> open)
    {
        using var stream = open();
        var start = new byte[StartBytes];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\x03\x04"u8);

    public static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        RefuseArchive(bytes, path);
        var encoding = MarkedEncoding(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Western);
        var text = encoding.GetString(bytes).TrimStart(ByteOrderMark).TrimEnd(Padding.ToCharArray());
        if (text.Contains('\0', StringComparison.Ordinal))
            throw NotText(path);

        var hasLineFeeds = text.Contains('\n', StringComparison.Ordinal);
        return hasLineFeeds ? text : text.Replace('\r', '\n');
    }

    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            if (Directory.Exists(path))
                throw new BadInputException(path, "this is a folder. Name a file.");
            return read();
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

    private static TextSource Survey(Func<Stream> open, Encoding encoding, string path)
    {
        var source = TextSource.Survey(
            () => new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: false, ChunkBytes),
            out var isBinary
        );
        return isBinary ? throw NotText(path) : source;
    }

    /// <summary>A logger or a spreadsheet may have the file open too.</summary>
    private static FileStream OpenRead(string path, int maxMegabytes)
    {
        var file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (!file.CanSeek || file.Length <= maxMegabytes * BytesPerMegabyte)
            return file;

        file.Dispose();
        throw TooLarge(path, maxMegabytes);
    }

    private static ReadOnlySpan<byte> ReadBytes(string path, int maxMegabytes)
    {
        using var file = OpenRead(path, maxMegabytes);
        return ReadToEnd(file, path, maxMegabytes);
    }

    private static ReadOnlySpan<byte> ReadToEnd(FileStream file, string path, int maxMegabytes)
    {
        var maxBytes = maxMegabytes * BytesPerMegabyte;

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

    private static BadInputException NotText(string path) =>
        new(path, "this is not a text file. Save it as plain text, in UTF-8 if you can choose.");

    private static void RefuseArchive(ReadOnlySpan<byte> bytes, string path)
    {
        var isGzip = bytes is [0x1F, 0x8B, ..];
        var isBinaryOfficeFile = bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];
        if (IsZip(bytes) || isGzip || isBinaryOfficeFile)
        {
            throw new BadInputException(
                path,
                "this is a workbook or an archive. Unpack it, or save it as plain text or CSV."
            );
        }
    }

    /// <summary>Without a byte-order mark, UTF-16 shows in the zero byte beside each Latin letter.</summary>
    private static Encoding? MarkedEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => null,
        };
}
