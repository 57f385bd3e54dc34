-- With arguments, posts a change to one link after another. Without, wrk sends its one prepared request.
local threads = {}
unexpected = 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  if #args == 0 then return end
  local first, count, body, sent = tonumber(args[1]), tonumber(args[2]), args[3], 0
  wrk.headers["Content-Type"] = "application/x-www-form-urlencoded"

  function request()
    sent = sent + 1
    return wrk.format("POST", wrk.path .. (first + sent % count), nil, body .. sent)
  end

  function response(status, headers)
    if status ~= 303 or (headers["location"] or headers["Location"]) ~= "/links" then
      unexpected = unexpected + 1
    end
  end
end

function done(summary, latency)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  for _, thread in ipairs(threads) do failed = math.max(failed, thread:get("unexpected")) end
  io.write(string.format('{"requests":%d,"microseconds":%d,"bytes":%d,"failed":%d,"p99":%d}\n',
    summary.requests, summary.duration, summary.bytes, failed, latency:percentile(99)))
end
