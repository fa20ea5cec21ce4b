import fs from "node:fs";
import path from "node:path";
import type { LibraryInfo } from "../../../src-shared/contract/library.ts";
import { LIBRARIES_FOLDER } from "../storage/start-up.ts";
import { IndexSet } from "./index-set.ts";
import { Passwords } from "./passwords.ts";
import { ContentRecords } from "./records/content-records.ts";
import { FileRecords } from "./records/file-records.ts";
import { FileFollower } from "./records/follow-files.ts";
import { KnownFiles } from "./records/known-files.ts";
import type { LibraryRow } from "./records/library-records.ts";
import { LinkRecords } from "./records/link-records.ts";
import { MemberRecords } from "./records/member-records.ts";
import { RecordingRecords } from "./records/recording-records.ts";
import { Relatives } from "./records/relatives.ts";
import { RemnantRecords } from "./records/remnant-records.ts";
import { RemovalRecords } from "./records/removal-records.ts";
import { SourceRecords } from "./records/source-records.ts";
import { WebPageRecords } from "./records/web-page-records.ts";
import type { Shared } from "./shared.ts";
import { DocumentStore } from "./store/document-store.ts";

export const DOCUMENTS_FOLDER = "documents";
export const UPLOADS_FOLDER = "uploads";

/** All that is kept of one library. */
export class LibraryState {
  readonly shared: Shared;
  readonly id: number;
  readonly folder: string;
  readonly uploads: string;
  readonly scratch: string;
  readonly sources: SourceRecords;
  readonly files: FileRecords;
  readonly recordings: RecordingRecords;
  readonly webPages: WebPageRecords;
  readonly members: MemberRecords;
  readonly contents: ContentRecords;
  readonly documents: DocumentStore;
  readonly indexes: IndexSet;
  readonly known: KnownFiles;
  readonly relatives: Relatives;
  readonly follower: FileFollower;
  readonly removals: RemovalRecords;
  readonly remnants: RemnantRecords;
  readonly links: LinkRecords;
  readonly passwords: Passwords;
  info: LibraryInfo;
  revision: number;
  filesRevision: number;
  #followedAt?: number;

  constructor(shared: Shared, { id, folder, info }: LibraryRow) {
    this.shared = shared;
    this.id = id;
    this.info = info;
    this.folder = path.join(shared.folders.home, LIBRARIES_FOLDER, folder);
    this.uploads = path.join(this.folder, UPLOADS_FOLDER);
    this.scratch = path.join(this.folder, "scratch");
    this.sources = new SourceRecords(shared.sql, id);
    this.files = new FileRecords(shared.sql, id);
    this.recordings = new RecordingRecords(shared.sql, id);
    this.webPages = new WebPageRecords(shared.sql, id);
    this.members = new MemberRecords(shared.sql, id);
    this.contents = new ContentRecords(shared.sql, id);
    this.known = new KnownFiles(shared.sql, id);
    this.relatives = new Relatives(shared.sql, id, this.members);
    this.follower = new FileFollower(shared.sql, id, this.relatives);
    this.removals = new RemovalRecords(shared.sql, id, this.known);
    this.remnants = new RemnantRecords(shared.sql, id);
    this.links = new LinkRecords(shared.sql, id);
    this.passwords = new Passwords(shared.sql, id, this.known, shared.models.keychain);
    this.documents = new DocumentStore(path.join(this.folder, DOCUMENTS_FOLDER));
    this.indexes = new IndexSet(shared, id, this.folder, info);
    this.revision = shared.nextRevision();
    this.filesRevision = this.revision;
    fs.rmSync(this.scratch, { recursive: true, force: true });
    const uploads = this.sources.all().find(({ kind }) => kind === "uploads");
    if (uploads && uploads.path !== this.uploads) this.sources.move(uploads, this.uploads);
    // A recovered database may be older than the first upload.
    if (!uploads && fs.existsSync(this.uploads)) this.sources.add(this.uploads, "uploads");
  }

  filesChanged(): void {
    this.vectorsChanged();
    this.filesRevision = this.revision;
  }

  /** In short transactions, so that many files stall nothing. */
  changeFiles(files: readonly string[], change: (file: string) => void): Promise<void> {
    function* steps(): Generator<void> {
      for (const file of files) yield change(file);
    }
    return this.shared.sql.inSlices(steps(), () => this.filesChanged());
  }

  /** A member may have a password of its own, or need that of the portfolio that it lies in. */
  async passwordFor(file: string): Promise<string | undefined> {
    for (const each of [file, ...this.members.containersOf(file)]) {
      const password = await this.passwords.get(each);
      if (password !== undefined) return password;
    }
    return undefined;
  }

  /** Finds the files that have moved. Returns whether any had, in which case some may wait to be read. */
  followMoves(): boolean {
    const hasChanged = this.#followedAt !== this.filesRevision && this.follower.follow();
    if (hasChanged) this.idsMoved();
    this.#followedAt = this.filesRevision;
    return hasChanged;
  }

  idsMoved(): void {
    this.filesChanged();
    for (const topic of ["chats", "evaluation"] as const) this.shared.changes.announce(topic);
  }

  vectorsChanged(): void {
    this.revision = this.shared.nextRevision();
    this.shared.changes.announce("status");
    this.shared.changes.announce("files");
  }

  setUntidy(untidy: boolean): void {
    this.shared.libraryRecords.setUntidy(this.id, untidy);
  }
}
