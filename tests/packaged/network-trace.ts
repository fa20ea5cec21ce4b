import fs from "node:fs";

/** Runs a program under strace, which sees every process that it starts and every native library in them. */
export function traced(traceFile: string, command: string[]) {
  const calls = "trace=connect,sendto,sendmsg,sendmmsg,execve";
  return ["strace", "-f", "--seccomp-bpf", "-qq", "-s", "200", "-e", calls, "-o", traceFile, ...command];
}

/** Every internet address that anything connected or sent to, as `host port`. Name look-ups are among them. */
export function addressesTried(traceFile: string) {
  const trace = fs.readFileSync(traceFile, "utf8");
  const tried = trace.matchAll(/sa_family=AF_INET6?, sin6?_port=htons\((\d+)\),[^"]*"([^"]+)"/g);
  return [...new Set([...tried].map(([, port, host]) => `${host} ${port}`))];
}

/** The names of the scripts that were started as processes of their own. */
export function scriptsStarted(traceFile: string) {
  const trace = fs.readFileSync(traceFile, "utf8");
  return [
    ...new Set([...trace.matchAll(/execve\(.*?"[^"]*\/dist\/src-main\/([^"]+\.js)"/g)].map(([, script]) => script)),
  ];
}
