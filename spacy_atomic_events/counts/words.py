"""The tables behind `key`, `degree` and the summary. To extend one, add a word in simplified characters."""


def _words(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


# --- Keys

# Predicates that mean "not have".
LACKING = _words("没有 没 无 毫无 并无 尚无 暂无 全无 未有 木有 冇")
# What makes one word with 有, 没 or 无, and is still only a thing had: 没钱.
HAD = _words("钱 人 空 电 水 货 位 票 座 味 味道 时间 信号 办法")
# Results and directions, which 不 or 得 can part from their verb: 找不到, 听得懂.
RESULTS = _words(
    "到 见 懂 清 清楚 明白 完 住 起 了 动 下 上 出 进 开 掉 着 通 惯 饱 成 过 透 走 来 去 好 准 消 出来 起来 下去 "
    "下来 上来 上去 进去 进来 出去 过来 过去 回来 回去"
)
# Words that only look as if they held a negation, a degree or a result.
WHOLE = _words(
    "不错 不少 不断 不同 不足 不如 不及 不满 不服 不止 不乏 不等 不一 不俗 不愧 不枉 不已 不禁 不惜 不顾 不堪 不幸 "
    "不安 不良 不治 不测 不朽 不菲 不凡 不赖 不过 不仅 不久 不得了 不得已 不得不 不由得 不要紧 不用说 不在乎 不耐烦 "
    "不像话 没收 没落 没事 没错 没用 没劲 没辙 没门 没准 没关系 没问题 没意思 没得说 没的说 没话说 未来 未遂 未免 "
    "未必 未婚 未知 未果 偏爱 偏好 偏远 偏重 更新 超值 超重 巨大 好好 好久 最近 过热 不便 不利 不同于 不利于 不起眼 "
    "没法 没有用 居高不下 僵持不下 相持不下 争执不下 一病不起 较真 对不起 对得起 了不起 忍不住 禁不住 免不了 少不了 "
    "大不了 过不去"
)
# Verbs whose 得 is their own.
WITH_DE = _words("觉得 值得 获得 取得 赢得 夺得 懒得 变得 显得 使得 难得 懂得")
# Verbs that only say that something happened, or was done, and give way to it.
OCCURRING = _words("发生 突发 爆发 暴发")
PERFORMING = _words("进行 予以 加以 展开 开展")
# These give way only to one of HAPPENINGS: 出现故障, but not 出现一个人.
APPEARING = _words("出现 产生 遭遇 遭受 遭到 受到 发动")
# One of DISASTERS is a saying by itself, whatever it befell.
DISASTERS = _words(
    "地震 余震 海啸 火灾 大火 起火 爆炸 爆燃 车祸 交通事故 追尾 侧翻 翻车 相撞 坠毁 坍塌 倒塌 垮塌 塌方 滑坡 泥石流 "
    "洪水 洪灾 泄漏 中毒 枪战 骚乱 停电"
)
HAPPENINGS = DISASTERS | _words(
    "袭击 枪击 交火 冲突 碰撞 踩踏 罢工 故障 拥堵 亏损 违约 下滑 下降 下跌 上涨 增长 反弹 波动 发热 发烧 呕吐 腹泻 "
    "腹痛 头晕 恶心 感染 疫情 争执 纠纷 救援 搜救 抢救 扑救 调查 善后"
)
# Nouns that leave it to the word before them to say what happened: 爆炸事故.
OCCASIONS = _words("事故 事件 案件 案 现象 情况 症状 灾害 工作 行动")

# --- Degrees

EXCESSIVE = _words("太 过于 过 太过 太过于 过分")
SLIGHT = _words("有点 有点儿 有些 有一点 有一点点 有点点 偏 略 略微 略显 稍 稍微 稍稍 稍显")
INSUFFICIENT = _words("不够 欠")
STRONG = _words(
    "很 非常 十分 特别 相当 挺 蛮 极 极其 极为 极度 超 超级 真 好 特 巨 颇 颇为 格外 尤其 尤为 异常 无比 最 最为 更 "
    "更加 更为 比较 较 较为 越来越 那么 这么"
)
# Degrees only before one of GRADABLE: 好贵, but not 好办.
DOUBTFUL = _words("好 特 巨 过 欠 异常 尤其 那么 这么")
# Words that only end like a degree.
NOT_DEGREES = _words(
    "老太 太太 亚太 犹太 积极 消极 北极 南极 电极 认真 天真 传真 变更 战略 策略 省略 忽略 侵略 英超 中超 商超 坚挺 "
    "力挺 野蛮 计较 只好 正好 刚好 最好 恰好 幸好 还好 不过 偏偏"
)
# After the predicate.
STRONG_AFTER = _words("得很 极了 死了 透了 多了 得多 得不得了 得不行 得要命 得要死")
SLIGHT_AFTER = _words("了点 了点儿 了些 了一点 了一些")

# 太 before one of these is praise, and no complaint.
PRAISE = _words(
    "好 棒 赞 美 香 爽 值 帅 不错 好吃 好喝 好看 好听 好玩 好用 美味 可口 漂亮 可爱 精致 划算 实惠 便宜 方便 舒服 "
    "舒适 满意 喜欢 爱 开心 幸福 给力 贴心 周到 完美 厉害 精彩 新鲜 干净 正宗 地道 入味 过瘾"
)
FEELINGS = _words("喜欢 爱 满意 失望")  # gradable, and take an object
GRADABLE = PRAISE | _words(
    "大 小 多 少 高 低 长 短 快 慢 远 近 贵 差 坏 新 旧 老 嫩 软 硬 厚 薄 轻 重 冷 热 凉 烫 甜 咸 辣 酸 苦 淡 油 腻 "
    "腥 鲜 脆 干 湿 浓 稀 肥 瘦 脏 乱 吵 挤 暗 亮 宽 窄 深 浅 早 晚 久 难 忙 累 饿 饱 强 弱 紧 松 足 火 卡 严重 明显 "
    "一般 普通 难吃 油腻 清淡 热情 冷淡 安静 嘈杂 拥挤 宽敞 丰富 简单 复杂 麻烦 失望 稳定 清楚 合理 适中"
)

# --- Sayings

# Verbs that only bring in what follows, which has its own event.
INTRODUCING = _words(
    "觉得 感觉 感到 认为 以为 想 说 称 表示 讲 道 问 告诉 介绍 指出 透露 报道 获悉 得知 了解 知道 记得 听说 据说 看到 "
    "看见 看 见 听 听到 看来 看起来 看上去 吃起来 喝起来 发现 显示 表明 说明 希望 决定 打算 准备 计划 开始 继续 让 使 "
    "使得 令 叫 造成 导致 致 致使 算 算是 估计 怕 想到 想要 要 会 能 来说 总结 无 未 了解到 说道 写道 补充道 强调 "
    "相信 预期 预计 试图 意识到 想象 公告 讯 电 消息 声称 宣布 另有 共有"
)
# Verbs that say something only between a subject and an object.
LINKING = _words("是 为 就是 还是 在 位于 属于 成为 像 如 包括 达 达到 作为 称为")
# Verbs that say something only with an object.
TRANSITIVE = _words("有 去 来 到 上 进 走 吃 喝 点 找 做 用 给 拿 买 放 占 超过 赶赴 送往 送到 行至 死于 来自")
# Verbs that say something only with a subject or an object.
SLIM = _words(
    "可以 不错 喜欢 一样 这样 如此 差不多 过来 过去 出来 进去 进来 起来 回来 下来 上来 吃到 吃完 看看 试试 尝尝 选择 "
    "找到 来到 得到 需要 使用 提供 出现 发生 进行 展开 开展 受到 存在 完成 结束 到达 赶到 前往 进入 成为 获得 具有 "
    "采用 要求 补充 确定 确保 披露 处理 尝试 工作 服务 事件 情况 现象 症状 行动 事情 变化 值得 建议"
)
# 有人 only brings in a subject.
SOMEBODY = _words("人 人员 人士 人们")
# Words that name nobody and nothing.
EMPTY = _words(
    "我 你 您 他 她 它 咱 俺 我们 你们 他们 她们 它们 咱们 大家 自己 本人 别人 人家 其 之 这 那 此 这个 那个 这些 "
    "那些 这里 那里 这儿 那儿 这家 那家 这种 那种 这样 这边 里面 其中 其他 其它 什么 啥 谁 哪 的 个 些 家 种 份 次 点 "
    "一个 一些 一点 一下 一切 都 两个 们 等 者 记者 之一 元 万元 亿元 年 月 天 日"
)
