"""The codes of the findings that arise before a notice is parsed."""

from enum import StrEnum


class ReadCode(StrEnum):
    """Why a file could not be found, unpacked or read, or was not read for certain."""

    EMPTY_FILE = "empty-file"
    SCANNED = "scanned"
    PASSWORD = "password"
    DAMAGED = "damaged"
    NO_PAGES = "no-pages"
    TOO_LARGE = "too-large"
    TOO_MANY_PAGES = "too-many-pages"
    UNSUPPORTED_FORMAT = "unsupported-format"

    SCANNED_PAGE = "scanned-page"
    UNREADABLE_CHARACTERS = "unreadable-characters"
    MAIL_PARTS_UNREAD = "mail-parts-unread"

    FILE_UNREADABLE = "file-unreadable"
    DOWNLOAD_UNFINISHED = "download-unfinished"
    NOT_ONE_FILE = "not-one-file"
    ZIP_DAMAGED = "zip-damaged"
    ZIP_EMPTY = "zip-empty"
    ZIP_METHOD = "zip-method"
    ZIP_PASSWORD = "zip-password"
    ZIP_TOO_DEEP = "zip-too-deep"
    ZIP_TOO_LARGE = "zip-too-large"

    PARSE_TIMEOUT = "parse-timeout"
    PARSE_MEMORY = "parse-memory"
    PARSE_CRASH = "parse-crash"
